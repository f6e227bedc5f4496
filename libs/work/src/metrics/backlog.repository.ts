import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { storedEnglish } from '#libs/i18n';
import { type Job, JOB_NAMES, JOBS } from '../jobs.js';
import { ON_HOLD } from '../on-hold.js';

/** Counting stops here, so that a flood does not make the query slow. */
export const MAX_COUNTED_ROWS = 100_000;

/** One queue's unfinished rows. Each is in one of `due`, `working`, `later` and `parked`. */
export interface Backlog {
  job: Job;
  /** Ready for a worker. That includes a row whose claim has run out. */
  due: number;
  working: number;
  /** Postponed, or waiting to be tried again. */
  later: number;
  parked: number;
  /** How long the first of the due rows has waited for a worker. */
  oldestSeconds: number;
  /** Rows whose last attempt failed. */
  failing: number;
  failingSeconds: number;
  /** The error of the row that has failed for longest. */
  lastError: string | null;
}

/** Reads only the indexes of unfinished and parked rows, so finished ones cost nothing. */
@Injectable()
export class BacklogRepository {
  constructor(private readonly database: Database) {}

  /** In the pipeline's order. */
  all(): Promise<Backlog[]> {
    return this.database.rows(`${JOB_NAMES.map(backlogOf).join(' UNION ALL ')} ORDER BY place`).then(toBacklogs);
  }
}

function toBacklogs(rows: (Backlog & { place: number })[]): Backlog[] {
  return rows.map(({ place: _place, ...backlog }) => ({ ...backlog, lastError: storedEnglish(backlog.lastError) }));
}

function backlogOf(job: Job, place: number): string {
  const { table, only } = JOBS[job];
  const secondsSince = (time: string): string => `greatest(extract(epoch FROM now() - min(${time})), 0)::float8`;
  return `
    SELECT ${place} AS place, '${job}' AS job,
      count(*) FILTER (WHERE due_at <= now())::int AS due,
      count(*) FILTER (WHERE due_at > now() AND state = 'working')::int AS working,
      count(*) FILTER (WHERE due_at > now() AND state <> 'working')::int AS later,
      (SELECT count(*)::int FROM (SELECT FROM ${table} WHERE state = 'parked' AND ${only} AND NOT ${ON_HOLD[table]}
        LIMIT ${MAX_COUNTED_ROWS}) parked) AS parked,
      ${secondsSince('due_at')} AS oldest_seconds,
      count(failing_since)::int AS failing,
      ${secondsSince('failing_since')} AS failing_seconds,
      (SELECT last_error FROM ${table} WHERE id = (array_agg(unfinished.id ORDER BY unfinished.failing_since)
        FILTER (WHERE unfinished.failing_since IS NOT NULL))[1]) AS last_error
    FROM (SELECT id, state, due_at, failing_since FROM ${table}
          WHERE due_at IS NOT NULL AND ${only} AND NOT ${ON_HOLD[table]} ORDER BY due_at LIMIT ${MAX_COUNTED_ROWS}) unfinished`;
}
