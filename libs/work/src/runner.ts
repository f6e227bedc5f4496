import { setTimeout as sleep } from 'node:timers/promises';
import { Counter, Histogram } from 'prom-client';
import { type Database, isDatabaseOutage } from '#libs/database';
import { log, metrics, withLogFields } from '#libs/telemetry';
import { Claim, ClaimLost } from './claim.js';
import { Gate } from './gate.js';
import type { Job } from './jobs.js';
import { MOST_LOST_CLAIMS, NeedsOperator, setbackAfter } from './retry-policy.js';
import type { Step } from './step.js';
import type { WorkRow } from './work-row.js';
import type { Work } from './work.repository.js';

const OUTCOMES = ['done', 'refused', 'postponed', 'failed', 'parked', 'lost'];

const stepSeconds = new Histogram({
  name: 'mailroll_step_seconds',
  help: 'Time that a step spent on one row',
  labelNames: ['step'],
  buckets: [0.01, 0.05, 0.25, 1, 5, 30, 300],
  registers: [metrics],
});
const stepOutcomes = new Counter({
  name: 'mailroll_step_outcomes_total',
  help: `Claims by how they ended: ${OUTCOMES.join(', ')}`,
  labelNames: ['step', 'outcome'],
  registers: [metrics],
});

/** Rows that may have killed a process run one at a time in the whole process, so the blame falls on the right one. */
const suspects = new Gate();

/** Takes one row through one step: claims it, keeps the claim alive, and records how it ended. */
export class Runner {
  private readonly gate = new Gate();
  private stopping = false;

  constructor(
    private readonly job: Job,
    private readonly step: Step<WorkRow>,
    private readonly work: Work,
    private readonly database: Database,
    private readonly claimSeconds: number,
  ) {
    // Prometheus sees no increase in a series that starts at 1.
    stepSeconds.zero({ step: job });
    for (const outcome of OUTCOMES) stepOutcomes.inc({ step: job, outcome }, 0);
  }

  /** Never rejects: whatever goes wrong, the row is still due and the sweeper finds it. */
  async run(id: string): Promise<void> {
    try {
      if (await this.gate.together(() => this.attempt(id, 'waiting'))) return;
      if (!(await this.work.isAbandoned(this.job, id))) return;
      await suspects.alone(() => this.gate.alone(() => this.attempt(id, 'working')));
    } catch (error) {
      log.warn({ err: error, step: this.job, row: id }, `Could not work on a ${this.job}`);
    }
  }

  /** Rows in hand are finished, and no other is begun. */
  stop(): void {
    this.stopping = true;
  }

  private async attempt(id: string, from: 'waiting' | 'working'): Promise<boolean> {
    const row = this.stopping ? null : await this.work.claim(this.job, id, from);
    if (!row) return false;
    const renewal = setInterval(() => this.work.renew(this.job, row).catch(() => {}), (this.claimSeconds * 1000) / 3);
    const stopTimer = stepSeconds.startTimer({ step: this.job });
    await withLogFields({ mail: row.traceId, step: this.job, row: id, attempt: row.attempts }, async () => {
      const outcome = await this.runStep(row).catch((error: unknown) => this.recordFailure(row, error));
      stepOutcomes.inc({ step: this.job, outcome });
      log.info({ outcome, ms: Math.round(stopTimer() * 1000) }, `${this.job} ${outcome}`);
    }).finally(() => clearInterval(renewal));
    return true;
  }

  private async runStep(row: WorkRow): Promise<string> {
    if (row.lostClaims >= MOST_LOST_CLAIMS) {
      throw new NeedsOperator(`The process died ${row.lostClaims} times in a row while it worked on this ${this.job}.`);
    }
    const claim = new Claim(this.job, row, this.work, this.database);
    await this.step.run(claim);
    if (!claim.outcome) throw new Error(`The ${this.job} step returned without ending its claim.`);
    return claim.outcome;
  }

  /** Outlasts an outage of Postgres, since a claim left without an outcome would count against its row. */
  private async recordFailure(row: WorkRow, error: unknown): Promise<string> {
    if (error instanceof ClaimLost) return 'lost';
    const setback = setbackAfter(error, row, new Date());
    const parked = setback.state === 'parked';
    log[parked ? 'error' : 'warn']({ err: error }, `A ${this.job} ${parked ? 'is parked' : 'will be tried again'}`);
    for (;;) {
      try {
        if (!(await this.work.setBack(this.job, row, setback))) return 'lost';
        return parked ? 'parked' : 'failed';
      } catch (writeError) {
        if (this.stopping || !isDatabaseOutage(writeError)) throw writeError;
        await sleep(1000);
      }
    }
  }
}
