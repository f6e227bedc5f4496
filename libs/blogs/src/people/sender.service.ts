import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Database } from '#libs/database';
import { addressOrDomain } from '#libs/settings';
import { AuditTrail, MailAllowance, type Manager } from '../management/index.js';
import { canonicalAddress } from './addresses.js';
import { personLanguage, personName } from './person-fields.js';
import { SenderRepository, type SenderWithAddresses } from './sender.repository.js';

export const MAX_SENDER_ADDRESSES = 100;

export const senderInput = z
  .strictObject({
    addresses: z.array(addressOrDomain).min(1).max(MAX_SENDER_ADDRESSES),
    name: personName.describe('What their posts show'),
    language: personLanguage,
    trusted: z.boolean().describe('Whether mail that is proved to be theirs is published without review'),
  })
  .partial();

export type SenderInput = z.infer<typeof senderInput>;

/** Adds, changes and removes senders, by the same rules for the API and the dashboard. */
@Injectable()
export class SenderService {
  constructor(
    private readonly senders: SenderRepository,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  add(blogId: string, input: SenderInput & { addresses: string[] }, by: Manager): Promise<SenderWithAddresses> {
    const { addresses, ...fields } = input;
    return this.database.transaction(async () => {
      const sender = await this.senders.add(blogId, distinct(addresses), fields);
      await this.allowance.introduce(blogId, addresses, by);
      await this.audit.record(by, 'sender add', sender, input);
      return sender;
    });
  }

  change(sender: SenderWithAddresses, input: SenderInput, by: Manager): Promise<void> {
    const addresses = input.addresses && distinct(input.addresses);
    const known = sender.addresses.map(canonicalAddress);
    const added = addresses?.filter((address) => !known.includes(canonicalAddress(address))) ?? [];
    return this.database.transaction(async () => {
      await this.senders.update(sender, { ...input, addresses });
      await this.allowance.introduce(sender.blogId, added, by);
      await this.audit.record(by, 'sender change', sender, { ...input, addresses: addresses ?? sender.addresses });
    });
  }

  remove(sender: SenderWithAddresses, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.senders.remove(sender);
      await this.audit.record(by, 'sender remove', sender, { addresses: sender.addresses });
    });
  }
}

/** Two spellings of one address count once. */
function distinct(all: string[]): string[] {
  return all.filter(
    (address, at) => all.findIndex((other) => canonicalAddress(other) === canonicalAddress(address)) === at,
  );
}
