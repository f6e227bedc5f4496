import { Injectable } from '@nestjs/common';
import { Database, prepared } from '#libs/database';
import { canonicalAddress, canonicalAddressSql } from '#libs/blogs';
import type { Mail } from '#libs/mails';
import type { Post } from '../post.js';
import type { JoinedMail } from './joined-mail.js';

export type JoinedMailWithTitle = JoinedMail & { title: string };

@Injectable()
export class JoinedMailRepository {
  constructor(private readonly database: Database) {}

  /** In the post's order, each with the title that it had alone. Empty for an ordinary post. */
  ofPost(postId: string): Promise<JoinedMailWithTitle[]> {
    const sql = `SELECT joined_mails.*, title FROM joined_mails JOIN revisions ON revisions.id = revision_id
                 WHERE joined_mails.post_id = $1 ORDER BY place`;
    return this.database.rows(prepared(sql), [postId]);
  }

  /** Makes the parsers take the parts of one series in turn, until the current transaction ends. */
  lockSeries(series: string): Promise<void> {
    return this.database.lock(`series ${series}`);
  }

  /** The posts with a part that arrived within `hours` of this mail. The fullest comes first, and then the newest. */
  async postsOfSeries(series: string, { createdAt }: Pick<Mail, 'createdAt'>, hours: number): Promise<string[]> {
    const rows = await this.database.rows<{ postId: string }>(
      `SELECT post_id FROM joined_mails JOIN mails ON mails.id = mail_id WHERE series = $1 GROUP BY post_id
       HAVING min(abs(extract(epoch FROM mails.created_at - $2::timestamptz))) <= $3::int * 3600
       ORDER BY count(*) DESC, post_id DESC`,
      [series, createdAt, hours],
    );
    return rows.map(({ postId }) => postId);
  }

  /**
   * The author's other posts from within `hours` of this one that are neither held nor rejected, once for each of
   * their mails. A series with the same total is left out: it has been sent twice.
   */
  beside(post: Post, total: number | null, hours: number): Promise<(Post & { mailTitle: string })[]> {
    return this.database.rows(
      `SELECT posts.*, coalesce(revisions.title, posts.title) mail_title FROM posts
       LEFT JOIN joined_mails joined ON joined.post_id = posts.id LEFT JOIN revisions ON revisions.id = revision_id
       WHERE blog_id = $2 AND posts.id <> $1 AND ${canonicalAddressSql('author')} = $3 AND posts.unverified = $4
         AND abs(extract(epoch FROM posts.created_at - $5::timestamptz)) <= $6::int * 3600
         AND state NOT IN ('held', 'rejected') AND when_ready IS DISTINCT FROM 'hold' AND NOT posts.imported
         AND (series IS NULL OR total <> $7)`,
      [post.id, post.blogId, canonicalAddress(post.author), post.unverified, post.createdAt, hours, total],
    );
  }

  /** Adds the mail to its post, or moves it there. */
  async save(mail: Omit<JoinedMail, 'joinedAt'>): Promise<void> {
    const { mailId, postId, revisionId, place, series, total, chosenAt } = mail;
    const { authentication, unverified, imported, importedAs } = mail;
    await this.database.rows(
      `INSERT INTO joined_mails (mail_id, post_id, revision_id, place, series, total,
                                 authentication, unverified, imported, imported_as, chosen_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
       ON CONFLICT (mail_id) DO UPDATE
         SET post_id = $2, revision_id = $3, place = $4, series = $5, total = $6, chosen_at = $11,
             joined_at = clock_timestamp()`,
      [mailId, postId, revisionId, place, series, total, authentication, unverified, imported, importedAs, chosenAt],
    );
  }

  async remove(mailIds: string[]): Promise<void> {
    await this.database.rows('DELETE FROM joined_mails WHERE mail_id = ANY($1)', [mailIds]);
  }

  /** No further part comes into the post by itself. */
  async endSeries(postId: string): Promise<void> {
    await this.database.rows('UPDATE joined_mails SET series = NULL, total = NULL WHERE post_id = $1', [postId]);
  }

  /** By the database's clock, which also dated the last part. */
  async msSinceLastJoin(postId: string): Promise<number> {
    const sql = `SELECT extract(epoch FROM now() - max(joined_at))::float8 * 1000 ms FROM joined_mails WHERE post_id = $1`;
    return (await this.database.row<{ ms: number | null }>(sql, [postId]))?.ms ?? Infinity;
  }

  /** The row of a post that went into another is deleted, but its mail's post is not gone. */
  async clearRemoval(mailId: string): Promise<void> {
    await this.database.rows('UPDATE mails SET removed_post_id = NULL WHERE id = $1', [mailId]);
  }
}
