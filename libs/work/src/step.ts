import { DiscoveryService } from '@nestjs/core';
import type { Claim } from './claim.js';
import type { Job } from './jobs.js';
import type { WorkRow } from './work-row.js';

/** Marks a provider as the step that does this job. Its service then takes the job's queue, and sweeps its rows. */
export const Handles = DiscoveryService.createDecorator<Job>();

export interface Step<Row extends WorkRow> {
  /** How many rows one process works on at a time. */
  readonly concurrency: number;
  /** May run twice for one row, even at once: only what it writes through `claim` counts once. */
  run(claim: Claim<Row>): Promise<void>;
}
