import { offsetAt } from '#libs/rendering';
import type { Frequency } from './subscriber.js';

const [QUARTER_MS, HOUR_MS, DAY_MS] = [900_000, 3_600_000, 86_400_000];
const MONDAY = 1;

/** When the latest digest fell due: at `hour` on this zone's clock, each day or each Monday. */
export function latestDigestTime(now: Date, frequency: Frequency, hour: number, timeZone: string): Date {
  const today = Math.floor(clockAt(now.getTime(), timeZone) / DAY_MS) * DAY_MS;
  for (let day = today; ; day -= DAY_MS) {
    if (frequency === 'weekly' && new Date(day).getUTCDay() !== MONDAY) continue;
    const time = firstMomentOf(day + hour * HOUR_MS, timeZone);
    if (time <= now.getTime()) return new Date(time);
  }
}

/** When clocks change, an hour comes twice or not at all. This is when they first show it, or a later one. */
function firstMomentOf(shown: number, timeZone: string): number {
  const offsets = [shown - DAY_MS, shown + DAY_MS].map((time) => offsetAt(time, timeZone));
  let time = shown - Math.max(...offsets);
  while (clockAt(time, timeZone) < shown) time += QUARTER_MS;
  return time;
}

/** What the zone's clock shows, as if that were UTC. */
function clockAt(time: number, timeZone: string): number {
  return time + offsetAt(time, timeZone);
}
