import { Injectable } from '@nestjs/common';
import { Database, newId } from '#libs/database';
import { WorkRepository } from '#libs/work';
import type { DigestPeriod } from './subscriber-notice.js';
import type { Frequency } from './subscriber.js';

const BATCH_SIZE = 500;
const PRIORITY = 1000;
const KEPT_DAYS = 30;

/** A blog's subscribers of one frequency. */
export interface SubscriberGroup {
  blogId: string;
  timeZone: string;
  frequency: Frequency;
  /** The earliest among the group's subscribers. */
  coveredUntil: Date;
}

@Injectable()
export class DigestRepository {
  constructor(
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
  ) {}

  subscriberGroups(): Promise<SubscriberGroup[]> {
    return this.database.rows(
      `SELECT readers.*, time_zone FROM (
         SELECT blog_id, frequency, min(covered_until) covered_until FROM subscribers WHERE state = 'active' GROUP BY 1, 2
       ) readers JOIN blogs ON blogs.id = blog_id`,
    );
  }

  /** Queues a digest for each subscriber who has new posts up to `until`. Any number of notifiers may do so at once. */
  async queue(group: SubscriberGroup, until: Date): Promise<void> {
    for (let more = true; more;) more = await this.database.transaction(() => this.queueBatch(group, until));
  }

  /** The period's posts that are published now: the sort keys of the newest, and how many there are in all. */
  async newPosts(
    blogId: string,
    { from, until }: DigestPeriod,
    max: number,
  ): Promise<{ places: string[]; total: number }> {
    const rows = await this.database.rows<{ place: string; total: number }>(
      `SELECT place, count(*) OVER ()::integer total FROM posts JOIN listings ON post_id = id
       WHERE posts.blog_id = $1 AND published_revision_id IS NOT NULL AND NOT is_page
         AND published_at > $2 AND published_at <= $3
       ORDER BY place DESC LIMIT $4`,
      [blogId, from, until, max],
    );
    return { places: rows.map(({ place }) => place), total: rows[0]?.total ?? 0 };
  }

  /** The records of mail to readers, which would otherwise grow by a row for each reader and day. */
  async deleteOld(): Promise<void> {
    await this.database.rows(
      `DELETE FROM notices WHERE id = ANY(array(
         SELECT id FROM notices WHERE subscriber_id IS NOT NULL AND finished_at < now() - $1 * interval '1 day'
           AND state IN ('done', 'refused') LIMIT 5000 FOR UPDATE SKIP LOCKED))`,
      [KEPT_DAYS],
    );
  }

  /** `covered_until` moves in the transaction that makes the digest, so no period is covered twice. */
  private async queueBatch({ blogId, frequency }: SubscriberGroup, until: Date): Promise<boolean> {
    const covered = await this.database.rows<{ id: string; from: string; hasNews: boolean }>(
      `WITH due AS (
         SELECT id, covered_until FROM subscribers
         WHERE blog_id = $1 AND frequency = $2 AND state = 'active' AND covered_until < $3 LIMIT $4 FOR UPDATE SKIP LOCKED)
       UPDATE subscribers SET covered_until = $3 FROM due WHERE subscribers.id = due.id
       RETURNING due.id, to_json(due.covered_until) AS "from", EXISTS (
         SELECT FROM posts JOIN listings ON post_id = posts.id WHERE posts.blog_id = $1 AND NOT is_page
           AND published_at > due.covered_until AND published_at <= $3) has_news`,
      [blogId, frequency, until, BATCH_SIZE],
    );
    const digests = covered
      .filter(({ hasNews }) => hasNews)
      .map(({ id, from }) => ({ id: newId(), reader: id, period: { from, until } }));
    await this.database.rows(
      `INSERT INTO notices (id, blog_id, kind, recipient, subscriber_id, details, source, priority)
       SELECT digests.id, blog_id, 'digest', address, reader, period, 'readers:' || blog_id, $2
       FROM jsonb_to_recordset($1) digests (id uuid, reader uuid, period jsonb) JOIN subscribers ON subscribers.id = reader`,
      [JSON.stringify(digests), PRIORITY],
    );
    for (const { id } of digests) this.workRepository.wake('digest', { id, priority: PRIORITY });
    return covered.length === BATCH_SIZE;
  }
}
