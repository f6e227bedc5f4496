import { Injectable } from '@nestjs/common';
import { Database, prepared } from '#libs/database';
import { type ProgressUpdate, type Lease, FetchProgressRepository } from './fetch-progress.repository.js';

/** The first tries are made on every new connection. Later ones wait half as long as the mail has been failing. */
const QUICK_TRIES = 10;
export const MAX_DELAY_DAYS = 5;

export interface DelayedMail {
  ref: string;
  due: boolean;
  /** It has failed for so long that one more failure refuses it. */
  lastChance: boolean;
  /** Why its blog has no room for it, if that is all that it waits for. */
  deferredFor: string | null;
}

/**
 * Mail that its server failed to send, or that its blog has no room for. The cursor skips it, so that it holds up no
 * other, and it is retried later.
 */
@Injectable()
export class DelayedMailRepository {
  constructor(
    private readonly progress: FetchProgressRepository,
    private readonly database: Database,
  ) {}

  /** Counts a failure of these mails, and commits it with the `update` that skips them. */
  recordFailure(lease: Lease, refs: string[], update: ProgressUpdate): Promise<void> {
    return this.database.transaction(async () => {
      await this.progress.advance(lease, update);
      await this.database.rows(
        `INSERT INTO delayed_mails AS mail (mailbox_id, ref) SELECT $1, unnest($2::text[])
         ON CONFLICT (mailbox_id, ref) DO UPDATE SET tries = mail.tries + 1,
           failing_since = CASE mail.tries WHEN 0 THEN now() ELSE mail.failing_since END,
           due_at = now() + CASE WHEN mail.tries + 1 < $3 THEN interval '0'
             ELSE greatest(interval '1 minute', least((now() - mail.failing_since) / 2, interval '6 hours')) END`,
        [lease.id, refs, QUICK_TRIES],
      );
    });
  }

  /** A deferred mail counts no failure and never expires. A daily try checks that it is still on the server. */
  async defer({ id }: Lease, ref: string): Promise<void> {
    await this.database.rows(
      `INSERT INTO delayed_mails (mailbox_id, ref, tries, due_at) VALUES ($1, $2, 0, now() + interval '1 day')
       ON CONFLICT (mailbox_id, ref) DO UPDATE SET tries = 0, due_at = excluded.due_at`,
      [id, ref],
    );
  }

  /** Those that have failed least come first. */
  list({ id }: Lease): Promise<DelayedMail[]> {
    return this.database.rows(
      prepared(`SELECT ref, due_at <= now() due, tries >= $2 AND failing_since < now() - $3 * interval '1 day' last_chance,
         CASE tries WHEN 0 THEN cause END deferred_for
       FROM delayed_mails LEFT JOIN deferred_mails USING (mailbox_id, ref)
       WHERE mailbox_id = $1 ORDER BY tries, created_at, length(ref), ref`),
      [id, QUICK_TRIES, MAX_DELAY_DAYS],
    );
  }

  remove(lease: Lease, ref: string): Promise<void> {
    return this.database.transaction(async () => {
      await this.progress.advance(lease, {});
      await this.database.rows('DELETE FROM delayed_mails WHERE mailbox_id = $1 AND ref = $2', [lease.id, ref]);
    });
  }
}
