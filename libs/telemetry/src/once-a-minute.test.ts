import { expect, it, onTestFinished, vi } from 'vitest';
import { onceAMinute } from './once-a-minute.js';

it('reports the first failure, and then one a minute', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const reported = [];
  const report = onceAMinute((error) => reported.push(error));
  for (let seconds = 0; seconds <= 140; seconds += 20) {
    report(seconds);
    vi.advanceTimersByTime(20_000);
  }
  expect(reported).toEqual([0, 60, 120]);
});
