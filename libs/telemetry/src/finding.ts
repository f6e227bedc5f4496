import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { messageOf } from './log.js';
import { maskSecrets } from './mask-secrets.js';

const TIMEOUT_SECONDS = 20;

export const VERDICTS = ['ok', 'warning', 'problem'] as const;

/** What one check found. A warning is a limitation that may be intended; a problem blocks work or puts it at risk. */
export interface Finding {
  subject: string;
  verdict: (typeof VERDICTS)[number];
  says: string;
  /** How to fix it, unless `says` already tells. */
  mend: string | null;
}

export type CheckResult = Omit<Finding, 'subject'>;

export const ok = (says: string): CheckResult => ({ verdict: 'ok', says, mend: null });
export const warning = (says: string, mend: string | null): CheckResult => ({ verdict: 'warning', says, mend });
export const problem = (says: string, mend: string | null): CheckResult => ({ verdict: 'problem', says, mend });

/** Runs one check. If it throws or hangs, that is a problem, and `mend` says what to do about it. */
export async function runCheck(
  subject: string,
  mend: string | null,
  run: () => Promise<CheckResult | CheckResult[]>,
  seconds = TIMEOUT_SECONDS,
): Promise<Finding[]> {
  const late = sleep(seconds * 1000, problem(`No answer within ${seconds} s.`, mend), { ref: false });
  const results = await Promise.race([run(), late]).catch((error: unknown) => problem(causeOf(error), mend));
  return [results].flat().map((result) => ({ subject, ...result, says: maskSecrets(result.says) }));
}

function causeOf(error: unknown): string {
  // All that `fetch` says by itself is that it failed.
  const cause = error instanceof TypeError && error.cause ? error.cause : error;
  return messageOf(cause)
    .trim()
    .replace(/(?<![.!?])$/, '.');
}

const CONCURRENCY = 8;
const BUDGET_MS = 45_000;

/** Checks many servers, a few at a time. Stops after `BUDGET_MS`, and reports that it did. */
export async function runChecks<Item>(
  subject: string,
  items: Item[],
  checkOne: (item: Item) => Promise<Finding[]>,
): Promise<Finding[]> {
  const deadline = Date.now() + BUDGET_MS;
  const results = await pLimit(CONCURRENCY).map(items, (item) => (Date.now() < deadline ? checkOne(item) : null));
  const findings = results.flatMap((result) => result ?? []);
  const untried = results.filter((result) => !result).length;
  if (untried > 0) findings.push({ subject, ...warning(`${untried} more were not tried, for lack of time.`, null) });
  return findings;
}
