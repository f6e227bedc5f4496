import { Injectable } from '@nestjs/common';
import { canonicalAddress, domainEntryOf } from '#libs/blogs';
import { Database } from '#libs/database';
import { MailboxRepository, type MailboxStatus } from '#libs/mailboxes';
import { addressIn } from './search-text.js';

const MAX_MAILBOXES = 20;

/** A mail that has no trace may lie in one of these. */
@Injectable()
export class UnreadMailboxRepository {
  constructor(
    private readonly mailboxRepository: MailboxRepository,
    private readonly database: Database,
  ) {}

  /** Those of the blogs that allow this sender. Text that is no address has none. */
  async ofSender(text: string | undefined, blogId?: string): Promise<MailboxStatus[]> {
    const address = addressIn(text) ?? text;
    if (!address?.includes('@')) return [];
    const rows = await this.database.rows<{ id: string }>(
      `SELECT id FROM mailboxes WHERE ($1::uuid IS NULL OR blog_id = $1)
         AND blog_id IN (SELECT blog_id FROM sender_addresses WHERE compared IN ($2, $3))
       ORDER BY health = 'watching' AND holder_id IS NOT NULL, id LIMIT ${MAX_MAILBOXES}`,
      [blogId, canonicalAddress(address), domainEntryOf(address)],
    );
    const mailboxes = await Promise.all(rows.map(({ id }) => this.mailboxRepository.find(id)));
    return mailboxes.flatMap((mailbox) => (mailbox && mailbox.state !== 'watching' ? mailbox : []));
  }
}
