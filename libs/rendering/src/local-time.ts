const HOUR = 60 * 60 * 1000;
const formats = new Map<string, Intl.DateTimeFormat>();

/** What the clocks of a time zone show at an instant, as a `Date` whose UTC fields are that reading. */
export function wallClock(instant: Date, timeZone: string): Date {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
  return new Date(instant.getTime() + (sign === '-' ? -1 : 1) * (Number(hours) + Number(minutes) / 60) * HOUR);
}

/** When the clocks show this reading: once, as a rule, but never or twice in the night that they change. */
export function instantsAt(reading: Date, timeZone: string): Date[] {
  const time = reading.getTime();
  const offsets = [-24 * HOUR, 24 * HOUR].map(
    (shift) => wallClock(new Date(time + shift), timeZone).getTime() - time - shift,
  );
  return [...new Set(offsets)]
    .map((offset) => new Date(time - offset))
    .filter((instant) => wallClock(instant, timeZone).getTime() === time);
}
