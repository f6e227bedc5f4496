import { Injectable } from '@nestjs/common';
import type { Blog } from '#libs/blogs';
import { Database, prepared } from '#libs/database';
import { Settings } from '#libs/settings';

const MEGABYTE = 2 ** 20;
const UNDRAFTED = `blog_id = $1 AND state IN ('waiting', 'working', 'parked') AND kind <> 'bounce'`;
const TOTAL = 'count(*)::int mails, coalesce(sum(bytes), 0)::float8 bytes';

interface Total {
  mails: number;
  bytes: number;
}

/**
 * SQL for the attachments, uploads and renditions of the blog's posts. A raw mail counts only until it is drafted.
 * Each upload makes a revision with all the parts of the one before, so that one need not be read.
 */
export function bytesUsedSql(blogId: string): string {
  return `SELECT coalesce(sum(bytes), 0)::float8 bytes FROM (
    SELECT blob->>'key', (blob->>'bytes')::bigint bytes
    FROM posts JOIN revisions ON post_id = posts.id, jsonb_array_elements(parts) blob
    WHERE blog_id = ${blogId} AND blob->>'key' IS NOT NULL
      AND NOT EXISTS (SELECT FROM additions WHERE base_revision_id = revisions.id)
    UNION
    SELECT partial_uploads.id::text, received FROM posts JOIN partial_uploads ON post_id = posts.id
    WHERE blog_id = ${blogId} AND expires_at > now()
    UNION
    SELECT blob->>'key', (blob->>'bytes')::bigint
    FROM posts JOIN photos ON post_id = posts.id, jsonb_array_elements(media->'renditions') blob WHERE blog_id = ${blogId}
  ) blobs`;
}

/** What a blog has used of its storage, and of its allowances for mail that may be forged. */
@Injectable()
export class QuotaRepository {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  async bytesUsedBy(blogId: string): Promise<number> {
    const row = await this.database.row<{ bytes: number }>(bytesUsedSql('$1'), [blogId]);
    return row?.bytes ?? 0;
  }

  /** What its posts leave of the blog's quota. Zero or less means that it is full. */
  async freeBytes({ id, quotaMegabytes }: Blog): Promise<number> {
    return quotaMegabytes === null ? Infinity : quotaMegabytes * MEGABYTE - (await this.bytesUsedBy(id));
  }

  /** Mail that is stored and has yet to become a draft, or to add its photos to one. */
  async undrafted(blogId: string): Promise<Total> {
    return (await this.database.row<Total>(`SELECT ${TOTAL} FROM mails WHERE ${UNDRAFTED}`, [blogId])) as Total;
  }

  /**
   * Whether `limit` drafts of unverified mail are unanswered. Each mail of a joined draft counts,
   * and so does undrafted mail, since its verdict is not in yet.
   */
  async hasUnverifiedDrafts(blogId: string, limit: number): Promise<boolean> {
    const sql = `SELECT 1 FROM posts LEFT JOIN joined_mails ON post_id = posts.id
                 WHERE blog_id = $1 AND posts.unverified AND NOT submitted
                   AND state IN ('processing', 'pending', 'expired')
                 UNION ALL SELECT 1 FROM mails WHERE ${UNDRAFTED} AND kind = 'post' AND via <> 'import'
                 OFFSET $2 LIMIT 1`;
    return (await this.database.row(prepared(sql), [blogId, limit - 1])) !== null;
  }

  /** The stored mail that failed DMARC, and that nobody has released or rejected. */
  async heldMail(blogId: string): Promise<Total> {
    const held = await this.database.row<Total>(
      `SELECT ${TOTAL} FROM mails LEFT JOIN posts ON mail_id = mails.id
       WHERE mails.blog_id = $1 AND failed_dmarc AND raw_key IS NOT NULL AND removed_post_id IS NULL
         AND coalesce(posts.state, 'held') = 'held'`,
      [blogId],
    );
    return held as Total;
  }

  /** Serialises the intake of a blog's mails, until the current transaction ends. */
  async lock(blogId: string): Promise<void> {
    // Postgres cuts off a process that freezes while it has the lock, so that the blog's mail goes on.
    const { databaseUrl, leaseSeconds } = this.settings;
    const sql = `SELECT set_config('idle_in_transaction_session_timeout', $1, true)`;
    if (databaseUrl) await this.database.rows(sql, [String(leaseSeconds * 1000)]);
    await this.database.lock(`quota of ${blogId}`);
  }
}
