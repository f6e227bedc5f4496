import { Injectable } from '@nestjs/common';
import { Database, type Page, toPage, type PageRequest } from '#libs/database';
import { type Message, storeMessage } from '#libs/i18n';
import { type Job, JOB_NAMES, JOBS, type WorkRow } from '#libs/work';
import { OwnershipRepository } from '../access/ownership.repository.js';

export interface ParkedWork extends Pick<
  WorkRow,
  'id' | 'createdAt' | 'state' | 'attempts' | 'dueAt' | 'failingSince' | 'finishedAt' | 'lastError'
> {
  job: Job;
  blogId: string | null;
  blog: string | null;
  /** The mail that caused it, if one did. */
  mailId: string | null;
  sender: string | null;
  subject: string | null;
}

export interface ParkedFilters {
  blogId?: string;
  job?: Job;
  id?: string;
  /** Also rows that have failed and wait for their next try, which can be an hour away. */
  orFailing?: boolean;
}

/** `due_at` is named for its index. */
function stuckCondition(orFailing = false): string {
  return orFailing
    ? `(state = 'parked' OR state = 'waiting' AND failing_since IS NOT NULL AND due_at IS NOT NULL)`
    : `state = 'parked'`;
}

/** The parked rows of every job, as one list. */
@Injectable()
export class ParkedWorkRepository {
  constructor(
    private readonly database: Database,
    private readonly ownershipRepository: OwnershipRepository,
  ) {}

  async list({ blogId, job, id, orFailing }: ParkedFilters, { limit, cursor }: PageRequest): Promise<Page<ParkedWork>> {
    const blogs = await this.ownershipRepository.blogIdSqlByTable();
    const queries = (job ? [job] : JOB_NAMES).map((name) => {
      const { table, only } = JOBS[name];
      return `(SELECT '${name}' AS job, id, created_at, state, attempts, due_at, failing_since, finished_at, last_error, trace_id, ${blogs.get(table)} AS blog_id
               FROM ${table} WHERE ${stuckCondition(orFailing)} AND ${only} AND ($1::uuid IS NULL OR ${blogs.get(table)} = $1)
                 AND ($2::uuid IS NULL OR id = $2) AND ($3::uuid IS NULL OR id < $3) ORDER BY id DESC LIMIT $4)`;
    });
    const rows = await this.database.rows<ParkedWork>(
      `SELECT parked.*, blogs.slug AS blog, mails.id AS mail_id, mails.sender, mails.subject
       FROM (SELECT * FROM (${queries.join(' UNION ALL ')}) jobs ORDER BY id DESC LIMIT $4) parked
       LEFT JOIN blogs ON blogs.id = parked.blog_id
       LEFT JOIN mails ON mails.id = parked.trace_id AND mails.blog_id = parked.blog_id ORDER BY parked.id DESC`,
      [blogId, id, cursor, limit + 1],
    );
    return toPage(rows, limit);
  }

  async count(blogId?: string): Promise<{ parked: number; failing: number }> {
    const blogs = await this.ownershipRepository.blogIdSqlByTable();
    const queries = JOB_NAMES.map((name) => {
      const { table, only } = JOBS[name];
      return `SELECT state FROM ${table}
              WHERE ${stuckCondition(true)} AND ${only} AND ($1::uuid IS NULL OR ${blogs.get(table)} = $1)`;
    });
    const sql = `SELECT count(*) FILTER (WHERE state = 'parked')::int parked, count(*) FILTER (WHERE state <> 'parked')::int failing
                 FROM (${queries.join(' UNION ALL ')}) stuck`;
    return (await this.database.row<{ parked: number; failing: number }>(sql, [blogId]))!;
  }

  async find(filters: ParkedFilters & { id: string }): Promise<ParkedWork | null> {
    return (await this.list(filters, { limit: 1 })).items[0] ?? null;
  }

  /** Those of these rows that a retry would take. */
  async retryableAmong(ids: string[]): Promise<string[]> {
    const queries = JOB_NAMES.map((name) => {
      const { table, only } = JOBS[name];
      return `SELECT id FROM ${table} WHERE id = ANY($1) AND ${stuckCondition(true)} AND ${only}`;
    });
    return (await this.database.rows<{ id: string }>(queries.join(' UNION ALL '), [ids])).map(({ id }) => id);
  }

  /** The whole row, kept as it is until the transaction ends. Null if someone else has dealt with it. */
  lock<Row extends WorkRow>({ job, id }: ParkedWork, { orFailing }: ParkedFilters = {}): Promise<Row | null> {
    const sql = `SELECT * FROM ${JOBS[job].table} WHERE id = $1 AND ${stuckCondition(orFailing)} FOR NO KEY UPDATE`;
    return this.database.row<Row>(sql, [id]);
  }

  async close({ job, id }: ParkedWork, state: 'done' | 'refused', reason: Message | string): Promise<void> {
    const sql = `UPDATE ${JOBS[job].table} SET state = $2, last_error = $3, finished_at = now() WHERE id = $1`;
    await this.database.rows(sql, [id, state, storeMessage(reason)]);
  }
}
