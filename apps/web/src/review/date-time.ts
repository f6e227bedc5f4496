import { instantsAt, wallClock } from '#libs/rendering';

const HOUR_MS = 60 * 60 * 1000;

/** As a `datetime-local` field holds it: `2026-05-01T18:30`. */
export function toDateTimeField(time: Date, timeZone: string): string {
  return wallClock(time, timeZone).toISOString().slice(0, 16);
}

/** Null if invalid. A time that a clock change skips or repeats resolves to the later instant. */
export function parseDateTimeField(typed: string, timeZone: string): Date | null {
  const [, day, minute] = /^((?:1[89]|[2-8]\d)\d\d-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(\.\d+)?)?$/.exec(typed.trim()) ?? [];
  const reading = new Date(`${day}T${minute}Z`);
  if (Number.isNaN(reading.getTime()) || toDateTimeField(reading, 'UTC') !== `${day}T${minute}`) return null;
  const anHourOn = new Date(reading.getTime() + HOUR_MS);
  return instantsAt(reading, timeZone).at(-1) ?? instantsAt(anHourOn, timeZone)[0] ?? null;
}

/** As a `date` field holds it: `2026-05-01`. */
export function toDateField(time: Date, timeZone: string): string {
  return toDateTimeField(time, timeZone).slice(0, 10);
}

/** That day, at the time of day that `former` has. Null if invalid. */
export function parseDateField(typed: string, former: Date, timeZone: string): Date | null {
  return parseDateTimeField(typed.trim() + toDateTimeField(former, timeZone).slice(10), timeZone);
}
