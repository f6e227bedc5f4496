import { Injectable } from '@nestjs/common';
import { Database, prepared } from '#libs/database';
import type { Mail } from '#libs/mails';
import type { Closing, SenderHabits } from '../draft.js';

/** Older mails are forgotten, and with them a signature that is no longer used. */
const REMEMBERED_MAILS = 20;
const REPEATS_TO_LEARN = 2;

type MailKey = Pick<Mail, 'id' | 'blogId' | 'sender'>;

/** How each sender's latest mails closed. It holds hashes, and none of their text. */
@Injectable()
export class ClosingRepository {
  constructor(private readonly database: Database) {}

  /** What this mail's sender has repeated in other mails. */
  async habitsFor({ id, blogId, sender }: MailKey): Promise<SenderHabits> {
    const rows = await this.database.rows<{ fingerprint: string }>(
      prepared(`SELECT fingerprint FROM closings, unnest(fingerprints) AS fingerprint
       WHERE blog_id = $1 AND sender = $2 AND mail_id <> $3
       GROUP BY fingerprint HAVING count(DISTINCT content) >= $4`),
      [blogId, sender, id, REPEATS_TO_LEARN],
    );
    return new Set(rows.map(({ fingerprint }) => fingerprint));
  }

  async record({ id, blogId, sender }: MailKey, { content, fingerprints }: Closing): Promise<void> {
    if (fingerprints.length === 0) return;
    await this.database.rows(
      prepared(`WITH forgotten AS (
         DELETE FROM closings WHERE mail_id IN (
           SELECT mail_id FROM closings WHERE blog_id = $2 AND sender = $3 AND mail_id <> $1
           ORDER BY mail_id DESC OFFSET $6 FOR UPDATE SKIP LOCKED))
       INSERT INTO closings (mail_id, blog_id, sender, content, fingerprints) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (mail_id) DO UPDATE SET content = $4, fingerprints = $5`),
      [id, blogId, sender, content, fingerprints, REMEMBERED_MAILS - 1],
    );
  }
}
