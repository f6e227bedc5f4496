import fc from 'fast-check';
import { expect, it } from 'vitest';
import { latestDigestTime } from './schedule.js';

it.each([
  ['2026-06-10T06:59Z', 'daily', 8, 'Europe/Lisbon', '2026-06-09T07:00Z'],
  ['2026-06-10T07:00Z', 'daily', 8, 'Europe/Lisbon', '2026-06-10T07:00Z'],
  ['2026-06-10T07:00Z', 'weekly', 8, 'Asia/Kathmandu', '2026-06-08T02:15Z'],
  ['2026-06-07T20:00Z', 'weekly', 8, 'Pacific/Auckland', '2026-06-07T20:00Z'],
  // The hour that does not come, and the one that comes twice.
  ['2026-03-08T12:00Z', 'daily', 2, 'America/New_York', '2026-03-08T07:00Z'],
  ['2026-11-01T12:00Z', 'daily', 1, 'America/New_York', '2026-11-01T05:00Z'],
] as const)('at %s, the latest %s digest for hour %i in %s fell due at %s', (now, frequency, hour, zone, due) => {
  expect(latestDigestTime(new Date(now), frequency, hour, zone)).toEqual(new Date(due));
});

it('falls due once a day in every zone, whatever its clocks do', () => {
  const moments = fc.date({ min: new Date('2020-01-01'), max: new Date('2040-01-01'), noInvalidDate: true });
  const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
  fc.assert(
    fc.property(moments, fc.nat(23), zones, (now, hour, zone) => {
      const latest = (time: number) => latestDigestTime(new Date(time), 'daily', hour, zone).getTime();
      const due = latest(now.getTime());
      expect(due).toBeLessThanOrEqual(now.getTime());
      expect(latest(due)).toBe(due);
      expect(Math.abs((due - latest(due - 1)) / 3_600_000 - 24)).toBeLessThanOrEqual(3);
    }),
  );
});
