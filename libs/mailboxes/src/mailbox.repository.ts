import { Injectable } from '@nestjs/common';
import {
  ConflictError,
  Database,
  isUniqueViolation,
  type Page,
  type PageRequest,
  prepared,
  toPage,
} from '#libs/database';
import { Mailbox, type MailboxState, type MailboxStatus } from './mailbox.js';

export type MailboxColumns = Partial<Omit<Mailbox, 'cursor'>>;

const STATUSES = `(
  SELECT mailboxes.*, fetchers.name holder,
    CASE WHEN paused THEN 'paused' WHEN fetchers.id IS NULL THEN 'unwatched' ELSE health END state
  FROM mailboxes LEFT JOIN fetchers ON fetchers.id = holder_id AND alive_until > now()) mailboxes`;

/** Makes the lease holder reconnect at once. */
const RESTART = `epoch = epoch + 1, health = 'connecting', retry_at = NULL, failing_since = NULL`;

@Injectable()
export class MailboxRepository {
  constructor(private readonly database: Database) {}

  find(id: string): Promise<MailboxStatus | null> {
    return this.database.row(`SELECT * FROM ${STATUSES} WHERE id = $1`, [id]);
  }

  async list(
    { blogId, state }: { blogId?: string; state?: MailboxState },
    { limit, cursor }: PageRequest,
  ): Promise<Page<MailboxStatus>> {
    const rows = await this.database.rows<MailboxStatus>(
      `SELECT * FROM ${STATUSES} WHERE ($1::uuid IS NULL OR blog_id = $1) AND ($2::text IS NULL OR state = $2)
       AND ($3::uuid IS NULL OR id < $3) ORDER BY id DESC LIMIT $4`,
      [blogId ?? null, state ?? null, cursor ?? null, limit + 1],
    );
    return toPage(rows, limit);
  }

  countByState(blogId?: string): Promise<{ state: MailboxState; count: number }[]> {
    const sql = `SELECT state, count(*)::int FROM ${STATUSES} WHERE $1::uuid IS NULL OR blog_id = $1 GROUP BY state`;
    return this.database.rows(sql, [blogId]);
  }

  /** The addresses at which mail reaches this blog, best first. A posting address stands in for the account's. */
  async ownAddressesOf(blogId: string): Promise<string[]> {
    const rows = await this.database.rows<{ address: string }>(
      prepared(`SELECT coalesce(posting_address, address) address FROM mailboxes
       WHERE blog_id = $1 AND coalesce(posting_address, address) IS NOT NULL ORDER BY paused, folder <> 'INBOX', id`),
      [blogId],
    );
    return [...new Set(rows.map(({ address }) => address))];
  }

  async replyAddressOf(blogId: string): Promise<string | null> {
    return (await this.ownAddressesOf(blogId))[0] ?? null;
  }

  /** The address of an inbox that is the blog's alone, and so is no secret. */
  async dedicatedAddressOf(blogId: string): Promise<string | null> {
    const sql = `SELECT address FROM mailboxes WHERE blog_id = $1 AND posting_address IS NULL AND address IS NOT NULL
                 AND folder = 'INBOX' AND NOT paused ORDER BY id LIMIT 1`;
    return (await this.database.row<{ address: string }>(sql, [blogId]))?.address ?? null;
  }

  /** The slugs of the blogs that take comments and watch no INBOX. */
  async blogsThatMissReplies(): Promise<string[]> {
    const sql = `SELECT slug FROM blogs WHERE comments AND delete_at IS NULL
                 AND NOT EXISTS (SELECT FROM mailboxes WHERE blog_id = blogs.id AND folder = 'INBOX') ORDER BY slug`;
    return (await this.database.rows<{ slug: string }>(sql)).map(({ slug }) => slug);
  }

  /** Those that have failed for this long, or whose login was refused. */
  listBroken(minutes: number): Promise<Mailbox[]> {
    return this.database.rows(
      `SELECT * FROM mailboxes WHERE NOT paused
       AND (health = 'locked-out' OR failing_since <= now() - $1 * interval '1 minute') ORDER BY id`,
      [minutes],
    );
  }

  /** The mailbox that `MAILROLL_MAILBOX_URL` manages, or will manage again once it is set. */
  findFromSettings(): Promise<Mailbox | null> {
    const where = [{ fromSettings: true }, { wasFromSettings: true }];
    return this.database.table(Mailbox).findOne({ where, order: { fromSettings: 'DESC' } });
  }

  /** Unlike `update`, this does not make its fetcher reconnect. */
  async setOrigin(id: string, origin: Pick<Mailbox, 'fromSettings' | 'wasFromSettings'>): Promise<void> {
    await this.database.table(Mailbox).update({ id }, origin);
  }

  /** One for each posting address, with the one that has none first. */
  listByPlace(place: string): Promise<Mailbox[]> {
    const order = { postingAddress: { direction: 'ASC', nulls: 'FIRST' } } as const;
    return this.database.table(Mailbox).find({ where: { place }, order });
  }

  async insert(columns: MailboxColumns): Promise<void> {
    await this.database.table(Mailbox).insert(columns).catch(rethrowAsConflict);
  }

  update(id: string, columns: MailboxColumns): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.table(Mailbox).update({ id }, columns).catch(rethrowAsConflict);
      await this.database.rows(`UPDATE mailboxes SET ${RESTART} WHERE id = $1`, [id]);
    });
  }

  /**
   * For a mailbox that now names another account or folder. If it was failing, the change is taken for a correction,
   * and the mail that came while it failed is still fetched.
   */
  async resetProgress(id: string): Promise<void> {
    await this.database.rows(
      `WITH listed AS (DELETE FROM listed_mails WHERE mailbox_id = $1),
         owed AS (DELETE FROM owed_mails WHERE mailbox_id = $1),
         delayed AS (DELETE FROM delayed_mails WHERE mailbox_id = $1),
         left_there AS (UPDATE turned_away SET state = 'gone' WHERE mailbox_id = $1 AND state IN ('left', 'wanted'))
       UPDATE mailboxes SET cursor = NULL, last_success_at = NULL,
         starts_at = CASE WHEN failing_since IS NULL THEN now() ELSE coalesce(last_success_at, starts_at) END
       WHERE id = $1`,
      [id],
    );
  }

  /** One that is paused only with its deleted blog can be paused too, and then stays so when the blog is back. */
  async setPaused(id: string, paused: boolean): Promise<void> {
    await this.database.rows(
      `UPDATE mailboxes SET ${RESTART}, paused = $2, holder_id = NULL, fetches_done = fetches_asked,
         is_behind = is_behind AND NOT $2
       WHERE id = $1 AND (paused <> $2 OR $2 AND is_behind)`,
      [id, paused],
    );
  }

  /** Pauses a deleted blog's mailboxes, or resumes those that were paused for that. */
  async setPausedWithBlog(blogId: string, paused: boolean): Promise<void> {
    await this.database.rows(
      `UPDATE mailboxes SET ${RESTART}, paused = $2, holder_id = NULL, fetches_done = fetches_asked, is_behind = true
       WHERE blog_id = $1 AND paused <> $2 AND ($2 OR is_behind)`,
      [blogId, paused],
    );
  }

  async delete(id: string): Promise<void> {
    await this.database.table(Mailbox).delete({ id });
  }

  /** The fetch is over once `fetchesDone` has caught up with `fetchesAsked`. It cuts any back-off short. */
  async requestFetch(id: string): Promise<void> {
    await this.database.rows(
      `WITH asked AS (
         UPDATE mailboxes SET fetches_asked = fetches_asked + 1, retry_at = NULL WHERE id = $1 AND NOT paused RETURNING id)
       UPDATE delayed_mails SET due_at = now() WHERE mailbox_id = (TABLE asked)`,
      [id],
    );
  }

  /** Cron may call this every minute, so a refused login still waits its time. Returns how many were asked. */
  async requestFetchOfAll(blogId?: string): Promise<number> {
    const asked = await this.database.rows(
      `UPDATE mailboxes SET fetches_asked = fetches_asked + 1, retry_at = NULL
       WHERE NOT paused AND ($1::uuid IS NULL OR blog_id = $1) AND (health = 'locked-out' AND retry_at > now()) IS NOT TRUE
       RETURNING id`,
      [blogId ?? null],
    );
    return asked.length;
  }
}

function rethrowAsConflict(error: unknown): never {
  if (!isUniqueViolation(error)) throw error;
  if ((error as { constraint?: string }).constraint === 'mailbox_name') {
    throw new ConflictError('Another mailbox has this name.');
  }
  throw new ConflictError('Another mailbox has the same server, user, folder and posting address.');
}
