import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import type { TroubleEntry } from '#libs/notices';

export interface MailProblem extends TroubleEntry {
  at: Date;
}

export interface DayOfMails {
  blogId: string;
  /** In the blog's time zone, as `2031-04-23`. */
  day: string;
  mails: { id: string; bytes: number }[];
}

/** Each blog's held posts, refused mail and undelivered notices since its last report, at most a week back. */
const MAIL_PROBLEMS = `(
  SELECT problems.* FROM (
    SELECT blog_id, changed_at AS at, 'held' AS with, title AS name, coalesce(authentication, 'From ' || author) AS says
      FROM posts WHERE state = 'held'
    UNION ALL SELECT blog_id, created_at, 'stranger', subject, reason FROM turned_away WHERE state = 'left'
    UNION ALL SELECT blog_id, coalesce((SELECT created_at FROM mails WHERE id = (bounce->>'mailId')::uuid), finished_at),
        'notice', recipient, coalesce(bounce->>'diagnostic', bounce->>'status', last_error, 'It came back.')
      FROM notices WHERE outcome IN ('failed', 'bounced') AND kind <> 'trouble' AND subscriber_id IS NULL
  ) problems
  WHERE at > now() - interval '7 days' AND at > coalesce(
    (SELECT created_at FROM notices WHERE kind = 'trouble' AND blog_id = problems.blog_id ORDER BY id DESC LIMIT 1), '-infinity')
) problems`;

/** Finds what to report to a blog's owner. */
@Injectable()
export class OwnerReportRepository {
  constructor(private readonly database: Database) {}

  lastReport(blogId: string): Promise<{ id: string; recent: boolean } | null> {
    return this.database.row(
      `SELECT id, created_at > now() - interval '1 day' OR due_at IS NOT NULL AS recent
       FROM notices WHERE kind = 'trouble' AND blog_id = $1 ORDER BY id DESC LIMIT 1`,
      [blogId],
    );
  }

  async blogsWithMailProblems(olderThanMinutes: number): Promise<string[]> {
    const sql = `SELECT DISTINCT blog_id FROM ${MAIL_PROBLEMS} WHERE at < now() - $1 * interval '1 minute'`;
    return (await this.database.rows<{ blogId: string }>(sql, [olderThanMinutes])).map(({ blogId }) => blogId);
  }

  /** Newest first, each with the total of its kind. */
  mailProblemsOf(blogId: string, maxPerKind: number): Promise<(MailProblem & { total: number })[]> {
    return this.database.rows(
      `SELECT * FROM (
         SELECT *, row_number() OVER (PARTITION BY "with" ORDER BY at DESC) AS place, count(*) OVER (PARTITION BY "with")::int AS total
         FROM ${MAIL_PROBLEMS} WHERE blog_id = $1) placed
       WHERE place <= $2 ORDER BY "with", place`,
      [blogId, maxPerKind],
    );
  }

  /** The days that are over and not yet sent, from yesterday on for a blog that has only now asked for them. */
  unsentDays(): Promise<DayOfMails[]> {
    return this.database.rows(
      `SELECT blogs.id AS blog_id, (mails.created_at AT TIME ZONE time_zone)::date::text AS day,
              jsonb_agg(jsonb_build_object('id', mails.id, 'bytes', bytes) ORDER BY mails.id) AS mails
       FROM blogs
       CROSS JOIN LATERAL (SELECT (now() AT TIME ZONE time_zone)::date AS today) clock
       CROSS JOIN LATERAL (SELECT greatest(today - 30, coalesce(max((details->>'day')::date) + 1, today - 1)) AS first
                           FROM notices WHERE kind = 'originals' AND blog_id = blogs.id) unsent
       JOIN mails ON mails.blog_id = blogs.id AND kind = 'post' AND via <> 'import' AND raw_key IS NOT NULL
         AND mails.created_at >= first::timestamp AT TIME ZONE time_zone
         AND mails.created_at < today::timestamp AT TIME ZONE time_zone
       WHERE daily_originals AND first < today GROUP BY 1, 2 ORDER BY 2`,
    );
  }
}
