import { Injectable } from '@nestjs/common';
import { Database, findPage, newId, type Page, type PageRequest, prepared } from '#libs/database';
import { storedCode } from '#libs/i18n';
import { TurnedAwayMail } from './turned-away-mail.js';

type Filters = Partial<Pick<TurnedAwayMail, 'blogId' | 'mailboxId' | 'sender' | 'state'>>;

/** The last is how release 0.1.0, which stored no codes, ended both sentences. */
const ADDRESS_UNKNOWN = [
  storedCode('turnedAway.perhapsOwnInbox'),
  storedCode('turnedAway.unknownAccount'),
  'add it to the URL, as in ?address=blog%40example.org.',
];

@Injectable()
export class TurnedAwayMailRepository {
  constructor(private readonly database: Database) {}

  async record(mail: Omit<TurnedAwayMail, 'id' | 'createdAt' | 'state' | 'seen'>): Promise<void> {
    const { blogId, mailboxId, ref, headHash, sender, subject, messageId, reason } = mail;
    await this.database.rows(
      `INSERT INTO turned_away (id, blog_id, mailbox_id, ref, head_hash, sender, subject, message_id, reason)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
       ON CONFLICT (mailbox_id, head_hash) DO UPDATE SET ref = $4, reason = $9, state = 'left'`,
      [newId(), blogId, mailboxId, ref, headHash, sender, subject, messageId, reason],
    );
  }

  async forgetSender(blogId: string, sender: string): Promise<void> {
    await this.database.table(TurnedAwayMail).delete({ blogId, sender });
  }

  find(id: string): Promise<TurnedAwayMail | null> {
    return this.database.table(TurnedAwayMail).findOneBy({ id });
  }

  list(filters: Filters, page: PageRequest): Promise<Page<TurnedAwayMail>> {
    return findPage(this.database.table(TurnedAwayMail), filters, page);
  }

  /** This mail and all of its blog before it. What came after the page was shown stays unseen. */
  async markSeenUpTo({ blogId, id }: TurnedAwayMail): Promise<void> {
    const sql = 'UPDATE turned_away SET seen = true WHERE blog_id = $1 AND id <= $2 AND NOT seen';
    await this.database.rows(sql, [blogId, id]);
  }

  /** Returns the mailbox id of each mail that was marked. */
  async markWantedBySender(blogId: string, sender: string): Promise<string[]> {
    const rows = await this.database.rows<TurnedAwayMail>(
      `UPDATE turned_away SET state = 'wanted' WHERE blog_id = $1 AND sender = $2 AND state IN ('left', 'wanted')
       RETURNING mailbox_id`,
      [blogId, sender],
    );
    return rows.map(({ mailboxId }) => mailboxId);
  }

  /** For mail that was turned away because the account's address was unknown, now that it is known. */
  async markWantedWithAddress(mailboxId: string): Promise<void> {
    await this.database.rows(
      `UPDATE turned_away SET state = 'wanted' WHERE mailbox_id = $1 AND state = 'left'
         AND EXISTS (SELECT FROM unnest($2::text[]) sign WHERE strpos(reason, sign) > 0)`,
      [mailboxId, ADDRESS_UNKNOWN],
    );
  }

  async wantedRefs(mailboxId: string): Promise<string[]> {
    const sql = `SELECT ref FROM turned_away WHERE mailbox_id = $1 AND state = 'wanted' ORDER BY id`;
    return (await this.database.rows<{ ref: string }>(prepared(sql), [mailboxId])).map(({ ref }) => ref);
  }

  async resolveWanted(mailboxId: string, ref: string, state: 'fetched' | 'gone'): Promise<void> {
    await this.database.table(TurnedAwayMail).update({ mailboxId, ref, state: 'wanted' }, { state });
  }

  async deleteLeft(mailboxId: string): Promise<void> {
    await this.database.table(TurnedAwayMail).delete({ mailboxId, state: 'left' });
  }
}
