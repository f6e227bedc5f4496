import { z } from 'zod';
import {
  MAILBOX_STATES,
  type MailboxChanges,
  mailboxSecret as secret,
  type MailboxStatus,
  withMailboxPassword,
} from '#libs/mailboxes';
import { OAUTH_PROVIDERS } from '#libs/providers';
import {
  AFTER_STORING,
  formatMailboxUrl,
  MAX_POLL_SECONDS,
  mailAddress,
  MAILBOX_NAME,
  type MailboxUrl,
  parseMailboxUrl,
} from '#libs/settings';
import { InvalidInputError } from '../http/problems.js';
import { blogPageQuery, singleLine, time, toView } from '../http/schemas.js';

const url = z.string().max(10_000).describe('`imaps://user:password@host/FOLDER`; also `imap`, `pop3s` and `pop3`');

const fields = z
  .strictObject({
    url,
    password: secret.describe('Instead of one in the URL'),
    oauth: z.strictObject({ provider: z.enum(OAUTH_PROVIDERS), refreshToken: secret }),
    name: z.string().regex(MAILBOX_NAME, 'must be up to 63 lower-case letters, digits and hyphens').nullable(),
    address: mailAddress.nullable().describe('The account’s own address, if the user name is not it'),
    postingAddress: mailAddress.nullable().describe('Only mail sent to this address makes posts'),
    afterStoring: z.enum(AFTER_STORING),
    moveTo: singleLine(300).nullable(),
    pollSeconds: z.int().min(1).max(MAX_POLL_SECONDS).nullable(),
    allowOperations: z.boolean(),
  })
  .partial();

export const mailboxChanges = fields.meta({ example: {} });

export const newMailbox = fields
  .extend({ url })
  .meta({ example: { url: 'imaps://blog@example.org:password@imap.example.invalid' } });

export const mailboxesQuery = blogPageQuery.extend({ state: z.enum(MAILBOX_STATES).optional() });

export const mailboxSchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    blogId: z.uuid(),
    name: z.string().nullable(),
    url: z.string().describe('Without the password'),
    address: z.string().nullable(),
    postingAddress: z.string().nullable(),
    afterStoring: z.enum(AFTER_STORING),
    moveTo: z.string().nullable(),
    pollSeconds: z.int().nullable(),
    allowOperations: z.boolean(),
    fromSettings: z.boolean(),
    state: z.enum(MAILBOX_STATES),
    holder: z.string().nullable().describe('The host and process id of the fetcher that holds it'),
    fetchPending: z.boolean().describe('A fetch was asked for, and has neither finished nor failed'),
    lastSuccessAt: time.nullable(),
    lastError: z.string().nullable().describe('It stays after the trouble has passed'),
    lastErrorAt: time.nullable(),
    retryAt: time.nullable(),
  })
  .meta({ id: 'Mailbox' });

export type MailboxView = z.infer<typeof mailboxSchema>;

export function mailboxView(mailbox: MailboxStatus): MailboxView {
  const fetchPending = mailbox.fetchesDone < mailbox.fetchesAsked;
  return toView(mailboxSchema, { ...mailbox, url: formatMailboxUrl(mailbox), fetchPending });
}

/** `presentUrl` is used if the body has no URL. */
export function toMailboxChanges(body: z.infer<typeof fields>, presentUrl = ''): MailboxChanges {
  const { url: text = presentUrl, password, oauth, ...options } = body;
  const parsed = readUrl(text);
  if (password && oauth) throw new InvalidInputError([{ field: 'password', detail: 'cannot go with oauth' }]);
  if (oauth) {
    return { ...options, url: { ...parsed, auth: 'oauth', oauthProvider: oauth.provider, secret: oauth.refreshToken } };
  }
  return { ...options, url: password ? withMailboxPassword(parsed, password) : parsed };
}

function readUrl(text: string): MailboxUrl {
  try {
    return parseMailboxUrl(text);
  } catch (error) {
    throw new InvalidInputError([{ field: 'url', detail: (error as Error).message }]);
  }
}
