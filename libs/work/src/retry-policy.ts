import { isDatabaseOutage } from '#libs/database';
import { inEnglish, type Message } from '#libs/i18n';
import { StorageOutageError } from '#libs/storage';
import { messageOf } from '#libs/telemetry';
import type { WorkRow } from './work-row.js';

const FIRST_DELAY_MS = 2000;
const MAX_DELAY_MS = 60 * 60_000;
const MAX_OUTAGE_DELAY_MS = 15_000;
export const GIVE_UP_AFTER_MS = 5 * 24 * 60 * 60_000;
export const MAX_LOST_CLAIMS = 5;

/** Its `reason` becomes the row's `last_error`, so a message keeps its code. */
class StepError extends Error {
  constructor(readonly reason: Message | string) {
    super(typeof reason === 'string' ? reason : inEnglish(reason));
  }
}

/** Any other error that a step throws is transient too; this one also says how long to wait at least. */
export class RetryAfterError extends StepError {
  constructor(
    reason: Message | string,
    readonly delayMs: number,
  ) {
    super(reason);
  }
}

/** Trying again is useless until an operator has fixed something. */
export class NeedsOperatorError extends StepError {}

export type RetryDecision =
  | { state: 'parked'; error: Message | string }
  | { state: 'waiting'; error: Message | string; delayMs: number; countsAgainstRow: boolean };

/** The one retry policy. It goes by how long the row has been failing, never by how often. */
export function decideRetry(
  error: unknown,
  row: Pick<WorkRow, 'failingSince'>,
  now: Date,
  random = Math.random,
): RetryDecision {
  const reason = error instanceof StepError ? error.reason : messageOf(error);
  const jittered = (delayMs: number): number => delayMs * (0.5 + random() / 2);
  if (isOutage(error)) {
    return { state: 'waiting', error: reason, delayMs: jittered(MAX_OUTAGE_DELAY_MS), countsAgainstRow: false };
  }
  const failingMs = row.failingSince ? now.getTime() - row.failingSince.getTime() : 0;
  if (error instanceof NeedsOperatorError || failingMs >= GIVE_UP_AFTER_MS) return { state: 'parked', error: reason };
  const backOffMs = jittered(Math.min(FIRST_DELAY_MS + Math.max(failingMs, 0) / 2, MAX_DELAY_MS));
  const askedMs = error instanceof RetryAfterError ? Math.min(error.delayMs, GIVE_UP_AFTER_MS) : 0;
  return { state: 'waiting', error: reason, delayMs: Math.max(backOffMs, askedMs), countsAgainstRow: true };
}

/** Whether Postgres or storage failed, which is no fault of the row. */
export function isOutage(error: unknown): boolean {
  return error instanceof StorageOutageError || isDatabaseOutage(error);
}
