const DAY_MS = 24 * 60 * 60 * 1000;

/** As a `datetime-local` field holds it: `2026-05-01T18:30`. */
export function toField(time: Date, timeZone: string): string {
  return time.toLocaleString('sv-SE', { timeZone }).replace(' ', 'T').slice(0, 16);
}

/** Null for what is no time. In the night that the clocks change, a reading that is skipped or repeated is the later. */
export function fromField(reading: string, timeZone: string): Date | null {
  const [, day, minute] = /^([2-8]\d{3}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(\.\d+)?)?$/.exec(reading.trim()) ?? [];
  const wanted = `${day}T${minute}`;
  const asUtc = Date.parse(`${wanted}Z`);
  if (Number.isNaN(asUtc) || !new Date(asUtc).toISOString().startsWith(wanted)) return null;
  const offsetAt = (time: number): number => Date.parse(`${toField(new Date(time), timeZone)}Z`) - time;
  const candidates = [asUtc - DAY_MS, asUtc + DAY_MS].map((near) => asUtc - offsetAt(near));
  const exact = candidates.filter((time) => toField(new Date(time), timeZone) === wanted);
  return new Date(Math.max(...(exact.length > 0 ? exact : candidates)));
}

export function spoken(time: Date, timeZone: string): string {
  const day = time.toLocaleDateString('en-GB', { timeZone, dateStyle: 'long' });
  return `${day} at ${time.toLocaleTimeString('en-GB', { timeZone, timeStyle: 'short' })}`;
}
