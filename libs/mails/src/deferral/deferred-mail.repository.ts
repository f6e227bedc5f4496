import { Injectable } from '@nestjs/common';
import { Database, type Page, prepared, toPage, type PageRequest } from '#libs/database';
import { NoticeRepository } from '#libs/notices';
import { type Claim, type WorkOrigin, WorkRepository } from '#libs/work';
import type { Mail } from '../mail.js';
import type { NewMail } from '../mail.repository.js';
import type { DeferralCause, DeferredMail } from './deferred-mail.js';

/** A stored mail that waits has no due time, so it costs no worker anything and is no part of a backlog. */
const STORED = `state = 'waiting' AND due_at IS NULL`;
const COLUMNS = 'id, created_at, blog_id, via, sender, subject, message_id';
const ALL = `(
  SELECT ${COLUMNS}, cause, false AS stored, address_on_record FROM deferred_mails
  UNION ALL SELECT ${COLUMNS}, 'blog-full', true, CASE WHEN NOT failed_dmarc AND via <> 'import' THEN address_on_record END
  FROM mails WHERE ${STORED}
) deferred`;
/** Mail servers try every few hours at the least. One that has been silent for this long has given up. */
const SILENT_DAYS = 2;
const MAX_RESUMED_AT_ONCE = 100;

export interface DeferredCount {
  blogId: string;
  blog: string;
  cause: DeferralCause;
  mails: number;
  since: Date;
}

/** The mail that waits for room: records of what was left at its source, and mail that was already stored. */
@Injectable()
export class DeferredMailRepository {
  constructor(
    private readonly database: Database,
    private readonly noticeRepository: NoticeRepository,
    private readonly workRepository: WorkRepository,
  ) {}

  /** Notes a mail that stays at its source. `ref` is its name in its mailbox. Its author hears only the first time. */
  async record(mail: NewMail, cause: DeferralCause, ref: string | undefined): Promise<void> {
    const { id, blogId, mailboxId, via, sender, subject, messageId, addressOnRecord } = mail;
    const fingerprint = ref === undefined ? mail.hash : `${mailboxId} ${ref}`;
    const recorded = await this.database.row<{ id: string }>(
      `INSERT INTO deferred_mails
         (id, blog_id, fingerprint, cause, mailbox_id, ref, via, sender, subject, message_id, address_on_record)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
       ON CONFLICT (blog_id, fingerprint) DO UPDATE SET cause = $4, offered_at = now() RETURNING id`,
      [id, blogId, fingerprint, cause, mailboxId, ref, via, sender, subject, messageId, addressOnRecord],
    );
    // A deleted blog sends nothing, and once it is back the notice would be untrue.
    if (recorded?.id === id && cause !== 'blog-deleted') await this.notifyAuthor(mail);
  }

  /** For a mail that was handed in again and is now stored. A mailbox's record goes with its `delayed_mails` row. */
  async forget({ blogId, hash }: Pick<Mail, 'blogId' | 'hash'>): Promise<void> {
    await this.database.rows(prepared('DELETE FROM deferred_mails WHERE blog_id = $1 AND fingerprint = $2'), [
      blogId,
      hash,
    ]);
  }

  async forgetAbandoned(): Promise<void> {
    await this.database.rows(
      `DELETE FROM deferred_mails WHERE ref IS NULL AND offered_at < now() - interval '${SILENT_DAYS} days'`,
    );
  }

  /** Ends the parser's claim on a stored mail, which then waits until `resume`. */
  suspend(claim: Claim<Mail>): Promise<void> {
    const mail = claim.row;
    return claim.postpone(0, async () => {
      const sql = 'UPDATE mails SET due_at = NULL, last_error = NULL, failing_since = NULL WHERE id = $1';
      await this.database.rows(sql, [mail.id]);
      if (!mail.failedDmarc && mail.via !== 'import') await this.notifyAuthor(mail);
    });
  }

  async blogsWithSuspendedMail(): Promise<string[]> {
    const rows = await this.database.rows<{ blogId: string }>(`SELECT DISTINCT blog_id FROM mails WHERE ${STORED}`);
    return rows.map(({ blogId }) => blogId);
  }

  /** Hands the oldest stored mails back to the parser, until they fill `freeBytes`. */
  async resume(blogId: string, freeBytes: number): Promise<void> {
    const resumed = await this.database.rows<Pick<Mail, 'id' | 'attempts' | 'priority'>>(
      `UPDATE mails SET due_at = now() WHERE ${STORED} AND id IN (
         SELECT id FROM (SELECT id, sum(bytes) OVER (ORDER BY id) - bytes AS ahead FROM mails WHERE blog_id = $1 AND ${STORED}) line
         WHERE ahead < $2::float8 ORDER BY id LIMIT ${MAX_RESUMED_AT_ONCE})
       RETURNING id, attempts, priority`,
      [blogId, freeBytes],
    );
    for (const mail of resumed) this.workRepository.wake('mail', mail);
  }

  async list(blogId: string, { limit, cursor }: PageRequest): Promise<Page<DeferredMail>> {
    const sql = `SELECT * FROM ${ALL} WHERE blog_id = $1 AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`;
    return toPage(await this.database.rows<DeferredMail>(sql, [blogId, cursor, limit + 1]), limit);
  }

  /** The newest of those that this author is to hear of, each with how many there are in all. */
  ofAuthor(blogId: string, address: string, limit: number): Promise<(DeferredMail & { total: number })[]> {
    return this.database.rows(
      `SELECT *, count(*) OVER ()::int total FROM ${ALL} WHERE blog_id = $1 AND address_on_record = $2
       AND cause <> 'blog-deleted' ORDER BY id DESC LIMIT $3`,
      [blogId, address, limit],
    );
  }

  counts(): Promise<DeferredCount[]> {
    return this.database.rows(
      `SELECT blog_id, slug AS blog, cause, count(*)::int mails, min(deferred.created_at) AS since
       FROM ${ALL} JOIN blogs ON blogs.id = blog_id GROUP BY 1, 2, 3 ORDER BY 2, 3`,
    );
  }

  /** How long ago this notice was queued, and the author's earlier ones of the last day were sent. */
  async noticeHistory(noticeId: string): Promise<{ ageMs: number; sent: number; lastSentMs: number | null }> {
    const msSince = (time: string): string => `(extract(epoch FROM now() - ${time}) * 1000)::float8`;
    const history = await this.database.row<{ ageMs: number; sent: number; lastSentMs: number | null }>(
      `SELECT ${msSince('own.created_at')} age_ms, count(earlier.id)::int sent, ${msSince('max(earlier.finished_at)')} last_sent_ms
       FROM notices own LEFT JOIN notices earlier
         ON (earlier.kind, earlier.blog_id, earlier.recipient) = (own.kind, own.blog_id, own.recipient)
         AND earlier.outcome <> 'skipped' AND earlier.finished_at > now() - interval '1 day'
       WHERE own.id = $1 GROUP BY own.id`,
      [noticeId],
    );
    return history ?? { ageMs: 0, sent: 0, lastSentMs: null };
  }

  /** A notice lists all that waits when it leaves, so one that is still queued covers this mail too. */
  private async notifyAuthor(mail: Pick<Mail, 'id' | 'blogId' | 'addressOnRecord'> & WorkOrigin): Promise<void> {
    const { id, blogId, addressOnRecord: recipient } = mail;
    if (!recipient) return;
    await this.database.lock(`deferral notices of ${blogId}`);
    // The row lock keeps that notice from being written before this mail is committed.
    const queued = await this.database.row(
      `SELECT id FROM notices WHERE kind = 'deferred' AND blog_id = $1 AND recipient = $2 AND state = 'waiting' FOR SHARE`,
      [blogId, recipient],
    );
    if (queued) return;
    await this.noticeRepository.add(
      { kind: 'deferred', blogId, recipient, details: {}, onceKey: `deferred:${id}` },
      mail,
    );
  }
}
