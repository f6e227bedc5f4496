import { instantsAt, wallClock } from '#libs/rendering';
import { parseDay, type UnclearDay } from './parse-day.js';

const MINUTE = 60 * 1000;
const DAY = 24 * 60 * MINUTE;
const NUMBER_WORDS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const AMOUNT =
  /([+-]?) ?(\d{1,5}(?:[.,]\d{1,2})?|an? ) ?(years?|y|months?|mo|weeks?|w|days?|d|hours?|hrs?|h|minutes?|mins?|m|seconds?|secs?|s)(?![a-z])/g;
const CLOCK =
  /(?:\b(?:at|um) |(?<=\d)t|(?<![\d:./-]))(\d{1,2})(?::(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap])?|(?:\.(\d\d))? ?([ap]))(?:\.?m\.?)?(?: ?(z|utc|gmt)? ?([+-]\d\d:?\d\d)?)(?![a-z\d])/;

/** An instant, why the time is not clear, or null if this is no time at all. */
export type ParsedTime = Date | UnclearDay | 'noSuchTime' | 'noSuchZone' | 'tooFar' | 'clocksChange' | null;

/** A span after `from` ("+1 hour", "1d2h"), or a date and time on the blog's clocks. */
export function parseTime(typed: string, from: Date, timeZone: string): ParsedTime {
  const text = numberWordsToDigits(
    typed.normalize('NFKC').toLowerCase().replace(/[–−]/g, '-').replace(/\s+/g, ' ').trim(),
  );
  if (text === '' || text.length > 80) return null;
  if (text === 'now') return from;
  const isSpan = text.search(AMOUNT) >= 0 && text.replace(AMOUNT, '').replace(/\b(in|and)\b|[\s,;+]/g, '') === '';
  return isSpan
    ? addSpan(text, from, timeZone)
    : parseDateAndTime(withNumericZone(text.replace(/\bnoon\b/, '12:00')), from, timeZone);
}

export function isTime(text: string): boolean {
  return parseTime(text, new Date(0), 'UTC') !== null;
}

/** A mistyped time must not go out as prose at once, so anything with a digit or a sign counts. */
export function looksLikeTime(text: string): boolean {
  return /^\+|\d|^(next|until|till) /i.test(text) || isTime(text);
}

function numberWordsToDigits(text: string): string {
  return text
    .replace(/^next (?=week$|month$|year$)/, '1 ')
    .replace(/[a-z]+/g, (word) => String(NUMBER_WORDS.indexOf(word) + 1 || word));
}

/** Only abbreviations that mean one thing the world over. */
function withNumericZone(text: string): string {
  const offsets = {
    est: '-0500',
    edt: '-0400',
    mst: '-0700',
    mdt: '-0600',
    pst: '-0800',
    pdt: '-0700',
    cet: '+0100',
    cest: '+0200',
  };
  return text.replace(/ (?:[emp][sd]t|ces?t)$/, (zone) => offsets[zone.trim() as keyof typeof offsets]);
}

function addSpan(text: string, from: Date, timeZone: string): ParsedTime {
  const lengths: Record<string, number> = { w: 7 * DAY, d: DAY, h: 60 * MINUTE, m: MINUTE, s: 1000 };
  let [months, span] = [0, 0];
  for (const [, sign, digits = '', unit = ''] of text.matchAll(AMOUNT)) {
    const amount = (sign === '-' ? -1 : 1) * (/\d/.test(digits) ? Number(digits.replace(',', '.')) : 1);
    if (/^(y|mo)/.test(unit)) months += unit.startsWith('y') ? amount * 12 : amount;
    else span += amount * (lengths[unit.charAt(0)] ?? 0);
  }
  if (Math.abs(months * 31 * DAY) + Math.abs(span) > 100 * 366 * DAY) return 'tooFar';
  const today = wallClock(from, timeZone);
  const later = new Date(today);
  later.setUTCMonth(later.getUTCMonth() + months);
  // A month after 31 January is the last of February.
  if (later.getUTCDate() !== today.getUTCDate()) later.setUTCDate(0);
  return new Date(from.getTime() + later.getTime() - today.getTime() + span);
}

function parseDateAndTime(text: string, from: Date, timeZone: string): ParsedTime {
  const clock = CLOCK.exec(text);
  const now = wallClock(from, timeZone).getTime();
  const named = (clock ? text.replace(clock[0], ' ') : text).trim();
  const day = parseDay(named, new Date(Math.floor(now / DAY) * DAY));
  if (!(day instanceof Date)) return day;

  const [, hours = '0', colonMinutes, seconds = '0', colonHalf, dotMinutes, dotHalf, utc, offset] = clock ?? [];
  const [minutes, half] = [Number(colonMinutes ?? dotMinutes ?? 0), colonHalf ?? dotHalf];
  if (Number(hours) > (half ? 12 : 23) || minutes > 59) return 'noSuchTime';
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const reading = new Date(day.getTime() + (hour * 60 + minutes) * MINUTE + Number(seconds) * 1000);
  // A time with no day is the next time that the clocks show it.
  if (named === '' && reading.getTime() < now) reading.setUTCDate(reading.getUTCDate() + 1);
  if (utc || offset) {
    const instant = new Date(reading.toISOString().replace('Z', offset?.replace(/:?(\d\d)$/, ':$1') ?? 'Z'));
    return Number.isNaN(instant.getTime()) ? 'noSuchZone' : instant;
  }
  const [instant, second] = instantsAt(reading, timeZone);
  if (!clock) return instant ?? instantsAt(new Date(reading.getTime() + 60 * MINUTE), timeZone)[0] ?? 'noSuchDay';
  return instant && !second ? instant : 'clocksChange';
}
