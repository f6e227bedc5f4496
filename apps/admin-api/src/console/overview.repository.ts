import { Injectable } from '@nestjs/common';
import { Database, type Page, type PageRequest, toPage } from '#libs/database';
import type { Notice } from '#libs/notices';
import type { Post } from '#libs/posts';

export interface PostCounts {
  held: number;
  imported: number;
  /** All the pending ones but the imported. */
  pending: number;
}

export interface TroubleCounts {
  turnedAway: number;
  undelivered: number;
}

export interface UndeliveredNotice extends Notice {
  blog: string;
  isToModerator: boolean;
  mailId: string | null;
  postTitle: string | null;
  postState: Post['state'] | null;
}

const OF_BLOG = '($1::uuid IS NULL OR blog_id = $1)';

const isRecipientIn = (table: string): string =>
  `EXISTS (SELECT FROM ${table} one WHERE one.blog_id = notices.blog_id AND lower(address) = lower(recipient))`;

/**
 * A notice that asks for a yes counts until its post is decided on, and any other for a week. A later one to the same
 * person about the same post takes its place, and an invitation or offer ends with the address that it went to.
 * A digest that comes back shows in its subscriber's state.
 */
const UNDELIVERED = `(
  SELECT notices.*, posts.mail_id, posts.title post_title, posts.state post_state,
    ${isRecipientIn('moderators')} is_to_moderator
  FROM notices LEFT JOIN posts ON posts.id = post_id
  WHERE outcome IN ('failed', 'bounced') AND subscriber_id IS NULL
    AND CASE WHEN kind IN ('review', 'reminder')
      THEN posts.state IN ('pending', 'approved', 'published') AND latest_revision_id IS DISTINCT FROM approved_revision_id
      ELSE notices.created_at > now() - interval '7 days' END
    AND (kind <> 'invitation' OR ${isRecipientIn('sender_addresses')} OR ${isRecipientIn('moderators')})
    AND (kind <> 'handover' OR ${isRecipientIn('handovers')})
    AND NOT EXISTS (
      SELECT FROM notices later WHERE later.recipient = notices.recipient AND later.id > notices.id
        AND later.blog_id = notices.blog_id AND later.post_id IS NOT DISTINCT FROM notices.post_id
        AND later.outcome IS DISTINCT FROM 'skipped')
) undelivered`;

/** Counts what waits for a person, in one blog or in all. */
@Injectable()
export class OverviewRepository {
  constructor(private readonly database: Database) {}

  async countPosts(blogId?: string): Promise<PostCounts> {
    const sql = `SELECT count(*) FILTER (WHERE state = 'held')::int held,
                   count(*) FILTER (WHERE state = 'pending' AND imported)::int imported,
                   count(*) FILTER (WHERE state = 'pending' AND NOT imported)::int pending
                 FROM posts WHERE state IN ('held', 'pending') AND ${OF_BLOG}`;
    return (await this.database.row<PostCounts>(sql, [blogId]))!;
  }

  /** A stranger's mail stays turned away for good, so only the last week's counts. */
  async countTroubles(blogId?: string): Promise<TroubleCounts> {
    const sql = `SELECT (SELECT count(*)::int FROM ${UNDELIVERED} WHERE ${OF_BLOG}) undelivered,
                   (SELECT count(*)::int FROM turned_away
                    WHERE state = 'left' AND created_at > now() - interval '7 days' AND ${OF_BLOG}) turned_away`;
    return (await this.database.row<TroubleCounts>(sql, [blogId]))!;
  }

  async listUndelivered(blogId: string | undefined, { limit, cursor }: PageRequest): Promise<Page<UndeliveredNotice>> {
    const sql = `SELECT *, (SELECT slug FROM blogs WHERE id = blog_id) blog FROM ${UNDELIVERED}
                 WHERE ${OF_BLOG} AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`;
    return toPage(await this.database.rows<UndeliveredNotice>(sql, [blogId, cursor, limit + 1]), limit);
  }
}
