import { Injectable } from '@nestjs/common';
import { Database, prepared, storableMessage } from '#libs/database';
import type { Message } from '#libs/i18n';
import { Settings } from '#libs/settings';
import { type Job, JOBS, WORK_TABLES } from './jobs.js';
import { ON_HOLD } from './on-hold.js';
import { OutageTracker } from './outage-tracker.js';
import { Queues, type WakeUp } from './queues/queues.js';
import type { RetryDecision } from './retry-policy.js';
import type { WorkRow } from './work-row.js';

const MAX_PRIORITY = 1000;

/** A suspect is a due row that may have killed its process. Any kill costs each running row a claim, so it takes two. */
const SUSPECT = `state = 'working' AND lost_claims > 0`;

/** A row as one claim holds it. */
type ClaimedRow = Pick<WorkRow, 'id' | 'attempts'>;

/** More to write to a row as it is finished: assignments, and their parameters from $5 on. */
export interface RowChanges {
  set: string;
  values: unknown[];
}

/** The SQL of every work table, all on the database's clock. */
@Injectable()
export class WorkRepository {
  private readonly outages: OutageTracker;

  constructor(
    private readonly database: Database,
    private readonly queues: Queues,
    private readonly settings: Settings,
  ) {
    this.outages = new OutageTracker(database, (settings.sweepSeconds + settings.claimSeconds / 2) * 1000);
  }

  /** Wakes a worker for this row once the current transaction commits. It never delays or fails its caller. */
  wake(job: Job, { id, priority, attempts = 0 }: Pick<WakeUp, 'id' | 'priority'> & Partial<WakeUp>): void {
    this.database.afterCommit(() => this.queues.wake(job, [{ id, priority, attempts }]));
  }

  /** The priority of a source's next mail: how much of its work is unfinished, at any step. */
  async backlogOf(source: string): Promise<number> {
    const unfinished = WORK_TABLES.map((table) => `SELECT FROM ${table} WHERE source = $1 AND due_at IS NOT NULL`);
    const sql = `SELECT count(*)::int FROM (${unfinished.join(' UNION ALL ')} LIMIT ${MAX_PRIORITY}) unfinished`;
    return (await this.database.row<{ count: number }>(prepared(sql), [source]))?.count ?? 0;
  }

  due(job: Job, limit: number): Promise<WakeUp[]> {
    const { table, only } = JOBS[job];
    const sql = `SELECT id, attempts, priority FROM ${table}
      WHERE due_at <= now() AND ${only} AND NOT ${ON_HOLD[table]} ORDER BY priority, due_at LIMIT $1`;
    return this.outages.track(this.database.rows<WakeUp>(sql, [limit]));
  }

  /**
   * Claims a row that is due. One that is still `working` has lost its claim, and that counts against it, unless
   * Postgres has been away since the claim was last renewed. A suspect is claimed only `alone`.
   */
  claim<Row extends WorkRow>(job: Job, id: string, { alone = false } = {}): Promise<Row | null> {
    return this.database.row<Row>(
      prepared(`UPDATE ${JOBS[job].table}
       SET state = 'working', attempts = attempts + 1, due_at = now() + $3 * interval '1 second',
           lost_claims = CASE WHEN state = 'waiting' THEN 0
             WHEN due_at - $3 * interval '1 second' < now() - $4 * interval '1 millisecond' THEN lost_claims
             ELSE lost_claims + 1 END
       WHERE id = $1 AND due_at <= now() AND state IN ('waiting', 'working') AND (${SUSPECT}) = $2
         AND NOT ${ON_HOLD[JOBS[job].table]} RETURNING *`),
      [id, alone, this.settings.claimSeconds, this.outages.msSinceCutOff],
    );
  }

  async isSuspect(job: Job, id: string): Promise<boolean> {
    const sql = `SELECT id FROM ${JOBS[job].table} WHERE id = $1 AND due_at <= now() AND ${SUSPECT}`;
    return (await this.database.row(sql, [id])) !== null;
  }

  renew(job: Job, row: ClaimedRow): Promise<boolean> {
    return this.updateIfClaimed(job, row, `due_at = now() + $3 * interval '1 second'`, [this.settings.claimSeconds]);
  }

  settle(
    job: Job,
    row: ClaimedRow,
    state: 'done' | 'refused' | 'parked',
    error: Message | string | null,
    more?: RowChanges,
  ): Promise<boolean> {
    const changes = 'state = $3, last_error = $4, due_at = NULL, failing_since = NULL, finished_at = now()';
    const values = [state, error && storableMessage(error), ...(more?.values ?? [])];
    return this.updateIfClaimed(job, row, more ? `${changes}, ${more.set}` : changes, values);
  }

  postpone(job: Job, row: ClaimedRow, delayMs: number): Promise<boolean> {
    return this.updateIfClaimed(job, row, `state = 'waiting', due_at = now() + $3 * interval '1 millisecond'`, [
      delayMs,
    ]);
  }

  recordFailure(job: Job, row: ClaimedRow, decision: RetryDecision): Promise<boolean> {
    if (decision.state === 'parked') return this.settle(job, row, 'parked', decision.error);
    return this.updateIfClaimed(
      job,
      row,
      `state = 'waiting', last_error = $3, due_at = now() + $4 * interval '1 millisecond',
       failing_since = CASE WHEN $5 THEN coalesce(failing_since, now()) ELSE failing_since END`,
      [storableMessage(decision.error), decision.delayMs, decision.countsAgainstRow],
    );
  }

  /** Makes a row due now with a clean record, unless a worker has it. Returns whether it did. */
  async runAgain(job: Job, id: string): Promise<boolean> {
    const row = await this.database.row<WakeUp>(
      `UPDATE ${JOBS[job].table} SET state = 'waiting', due_at = now(), failing_since = NULL, finished_at = NULL
       WHERE id = $1 AND state <> 'working' AND ${JOBS[job].only} RETURNING id, attempts, priority`,
      [id],
    );
    if (row) this.wake(job, row);
    return row !== null;
  }

  /** Changes the row only if no later claim has taken it. */
  private async updateIfClaimed(
    job: Job,
    { id, attempts }: ClaimedRow,
    changes: string,
    values: unknown[],
  ): Promise<boolean> {
    const sql = `UPDATE ${JOBS[job].table} SET ${changes} WHERE id = $1 AND attempts = $2 AND state = 'working' RETURNING id`;
    return (await this.database.row(prepared(sql), [id, attempts, ...values])) !== null;
  }
}
