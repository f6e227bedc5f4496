import { z } from 'zod';
import { singleLine, time, toView } from '../http/schemas.js';
import { type AdminToken, auditNameOf } from './admin-token.repository.js';
import { EXAMPLE_BLOG } from '../open-api/example-names.js';

export const newAdminToken = z
  .strictObject({
    name: singleLine(100).describe('What it is for. The audit trail shows it.'),
    readOnly: z.boolean().default(false),
    blog: singleLine(63)
      .nullish()
      .describe('Limits it to this blog. A limited token makes tokens for its own blog only.'),
    expiresAt: z.iso
      .datetime({ offset: true, error: 'must be a time with its offset, such as 2030-01-01T00:00:00Z' })
      .refine((text) => !(Date.parse(text) <= Date.now()), 'must be in the future')
      .nullish()
      .describe('When it stops working. It never outlasts the token that makes it.'),
  })
  .meta({ example: { name: 'Dashboard', readOnly: true, blog: EXAMPLE_BLOG } });

const scope = {
  who: z.string().describe('As the audit trail names it'),
  readOnly: z.boolean(),
  blog: z.string().nullable().describe('The slug of the one blog that it reaches, or null for the whole installation'),
};

export const callerSchema = z.object({ tokenId: z.uuid().nullable(), ...scope }).meta({ id: 'Caller' });

export const tokenSchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    createdBy: z.string(),
    name: z.string(),
    ...scope,
    blogId: z.uuid().nullable(),
    lastUsedAt: time.nullable().describe('To the minute'),
    revokedAt: time.nullable(),
    expiresAt: time.nullable(),
    expired: z.boolean(),
  })
  .meta({ id: 'Token' });

export const mintedTokenSchema = tokenSchema
  .extend({ token: z.string().describe('Shown only now: Mailroll keeps its hash') })
  .meta({ id: 'MintedToken' });

export type TokenView = z.infer<typeof tokenSchema>;

export function tokenView(token: AdminToken): TokenView {
  return toView(tokenSchema, { ...token, who: auditNameOf(token) });
}
