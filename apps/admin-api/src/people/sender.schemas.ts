import { z } from 'zod';
import { senderInput, type SenderWithAddresses } from '#libs/blogs';
import { addressOrDomain } from '#libs/settings';

export const newSender = senderInput
  .extend({ address: addressOrDomain.describe('Or `@example.org` for a whole domain').optional() })
  .refine((sender) => sender.address ?? sender.addresses, { path: ['address'], error: 'is required' })
  .meta({ example: { address: 'ana@example.org', name: 'Ana' } });

export const senderChanges = senderInput.meta({ example: {} });

export const senderSchema = z
  .object({
    id: z.uuid(),
    name: z.string().nullable(),
    address: z.string().describe('The first of `addresses`'),
    addresses: z.array(z.string()),
    language: z.string().nullable(),
    trusted: z.boolean(),
    fromSettings: z.boolean(),
  })
  .meta({ id: 'Sender' });

export type SenderView = z.infer<typeof senderSchema>;

export function senderView({ id, name, addresses, language, trusted, fromSettings }: SenderWithAddresses): SenderView {
  return { id, name, address: addresses[0] ?? '', addresses, language, trusted, fromSettings };
}
