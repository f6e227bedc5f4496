import { expect, it } from 'vitest';
import { retryAfterMs } from './retry-after.js';

const now = Date.parse('2026-05-01T12:00:00Z');

it.each([
  ['120', 120_000],
  ['Fri, 01 May 2026 12:05:00 GMT', 300_000],
  ['Friday, 01-May-26 12:05:00 GMT', 300_000],
  ['Fri May  1 12:05:00 2026', 300_000],
  ['Fri, 01 May 2026 11:00:00 GMT', 0],
  ['99999999999', 86_400_000],
  ['-5', undefined],
  ['soon', undefined],
  [undefined, undefined],
])('reads Retry-After: %s as a wait of %s ms', (value, wait) => {
  expect(retryAfterMs({ 'retry-after': value }, now)).toBe(wait);
});

it("counts a date from the server's clock, however wrong that is", () => {
  const headers = { 'retry-after': 'Mon, 01 May 2000 12:01:00 GMT', date: 'Mon, 01 May 2000 12:00:00 GMT' };
  expect(retryAfterMs(headers, now)).toBe(60_000);
});
