const HOUR = 60 * 60 * 1000;
const clocks = new Map<string, Intl.DateTimeFormat>();

/** How many milliseconds a time zone's clock is ahead of UTC at this moment. */
export function offsetAt(time: number, timeZone: string): number {
  const clock = clocks.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  clocks.set(timeZone, clock);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT(.)(\d+):(\d+)(?::(\d+))?/.exec(clock.format(time)) ?? [];
  return (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) || 0;
}

/** What the clocks of a time zone show at an instant, as a `Date` whose UTC fields are that reading. */
export function wallClock(instant: Date, timeZone: string): Date {
  return new Date(instant.getTime() + offsetAt(instant.getTime(), timeZone));
}

/** When the clocks show this reading: once, as a rule, but never or twice in the night that they change. */
export function instantsAt(reading: Date, timeZone: string): Date[] {
  const time = reading.getTime();
  const offsets = [-24 * HOUR, 24 * HOUR].map((shift) => offsetAt(time + shift, timeZone));
  return [...new Set(offsets)]
    .map((offset) => new Date(time - offset))
    .filter((instant) => wallClock(instant, timeZone).getTime() === time);
}
