import { Injectable } from '@nestjs/common';
import { Database, prepared, storableMessage } from '#libs/database';
import type { Message } from '#libs/i18n';
import { Settings } from '#libs/settings';
import type { MailboxHealth, Mailbox } from '../mailbox.js';

export type Lease = Pick<Mailbox, 'id' | 'epoch'>;

export class LeaseLostError extends Error {
  constructor() {
    super('The mailbox has changed, or has passed to another fetcher.');
  }
}

/** A `ref` names a mail on its server: `UIDVALIDITY:UID` on IMAP, and the unique id on POP3. */
export interface ProgressUpdate {
  cursor?: Mailbox['cursor'];
  /** Refs that POP3 need not look at again. */
  listed?: string[];
  /** The ref of a stored mail that is yet to be marked, moved or deleted. */
  cleanupRef?: string;
}

export interface FetchFailure {
  health: Extract<MailboxHealth, 'failing' | 'locked-out'>;
  error: Message | string;
  retryInMs: number;
}

const IF_LEASE_HELD = 'SELECT id FROM mailboxes WHERE id = $1 AND epoch = $2';
const MAX_ERROR_LENGTH = 1000;
const FORGET_AFTER = `interval '30 days'`;

/** How far a mailbox has been read. Every write checks the lease's epoch, and does nothing once the lease is lost. */
@Injectable()
export class FetchProgressRepository {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Throws `LeaseLostError`, which undoes the transaction that it runs in. */
  async advance(lease: Lease, { cursor, listed = [], cleanupRef: owed }: ProgressUpdate): Promise<void> {
    // A fetcher frozen before its commit would keep the row locked against its successor, so Postgres cuts it off.
    const idleTimeoutMs = this.settings.databaseUrl ? this.settings.leaseSeconds * 1000 : 0;
    const held = await this.database.row(
      prepared(`WITH held AS (
         UPDATE mailboxes SET cursor = coalesce($3, cursor), last_success_at = now(),
           health = CASE health WHEN 'connecting' THEN 'watching' ELSE health END
         WHERE id = $1 AND epoch = $2 RETURNING id),
       listed AS (INSERT INTO listed_mails SELECT id, unnest($4::text[]) FROM held ON CONFLICT DO NOTHING),
       owed AS (INSERT INTO owed_mails SELECT id, $5::text FROM held WHERE $5 IS NOT NULL ON CONFLICT DO NOTHING)
       SELECT set_config('idle_in_transaction_session_timeout', $6, true) FROM held`),
      [lease.id, lease.epoch, cursor ? JSON.stringify(cursor) : null, listed, owed ?? null, String(idleTimeoutMs)],
    );
    if (!held) throw new LeaseLostError();
  }

  async refsToCleanUp({ id, epoch }: Lease): Promise<string[]> {
    const sql = `SELECT ref FROM owed_mails WHERE mailbox_id = (${IF_LEASE_HELD})`;
    return (await this.database.rows<{ ref: string }>(prepared(sql), [id, epoch])).map(({ ref }) => ref);
  }

  /** A POP3 server may give a deleted mail's id to a new one, so one that is `gone` is forgotten too. */
  async markCleanedUp({ id, epoch }: Lease, refs: string[], { gone }: { gone: boolean }): Promise<void> {
    await this.database.rows(
      `WITH owed AS (DELETE FROM owed_mails WHERE mailbox_id = (${IF_LEASE_HELD}) AND ref = ANY($3))
       DELETE FROM listed_mails WHERE $4 AND mailbox_id = (${IF_LEASE_HELD}) AND ref = ANY($3)`,
      [id, epoch, refs, gone],
    );
  }

  /** Ignores the epoch, because an empty result would make all old mail look new. */
  async listedRefs({ id }: Lease): Promise<string[]> {
    const rows = await this.database.rows<{ ref: string }>('SELECT ref FROM listed_mails WHERE mailbox_id = $1', [id]);
    return rows.map(({ ref }) => ref);
  }

  /** Forgets mail only once it has long been missing, since a server in trouble may list too little for a while. */
  async forgetUnlisted({ id, epoch }: Lease, listing: string[]): Promise<void> {
    await this.database.rows(
      `WITH listing AS (SELECT unnest($3::text[]) ref),
       still AS (UPDATE listed_mails SET listed_at = now()
         WHERE mailbox_id = (${IF_LEASE_HELD}) AND listed_at < now() - interval '7 days' AND ref IN (TABLE listing))
       DELETE FROM listed_mails WHERE mailbox_id = (${IF_LEASE_HELD}) AND listed_at < now() - ${FORGET_AFTER}
       AND NOT EXISTS (SELECT FROM listing WHERE listing.ref = listed_mails.ref)`,
      [id, epoch, listing],
    );
  }

  /** `warning` is a problem that does not stop mail from being fetched. */
  recordSuccess(lease: Lease, fetchesDone: number, warning: string | null): Promise<void> {
    const changes = `health = 'watching', last_success_at = now(), failing_since = NULL, retry_at = NULL,
      is_behind = false, caught_up_at = CASE WHEN is_behind THEN now() ELSE caught_up_at END,
      last_error = coalesce($4, last_error), last_error_at = CASE WHEN $4 IS NULL THEN last_error_at ELSE now() END`;
    return this.report(lease, fetchesDone, changes, [warning && storableMessage(warning, MAX_ERROR_LENGTH)]);
  }

  recordFailure(lease: Lease, fetchesDone: number, { health, error, retryInMs }: FetchFailure): Promise<void> {
    const changes = `health = $4, last_error = $5, last_error_at = now(), failing_since = coalesce(failing_since, now()),
      retry_at = CASE WHEN fetches_asked <= $3 THEN now() + $6 * interval '1 millisecond' END`;
    return this.report(lease, fetchesDone, changes, [health, storableMessage(error, MAX_ERROR_LENGTH), retryInMs]);
  }

  private async report({ id, epoch }: Lease, fetchesDone: number, changes: string, values: unknown[]): Promise<void> {
    const sql = `UPDATE mailboxes SET fetches_done = greatest(fetches_done, $3), ${changes} WHERE id = $1 AND epoch = $2 RETURNING id`;
    if (!(await this.database.row(prepared(sql), [id, epoch, fetchesDone, ...values]))) throw new LeaseLostError();
  }
}
