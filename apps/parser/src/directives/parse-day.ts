const LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'da', 'pl', 'tr', 'ru'];
const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
const NEAR_DAYS = ['yesterday', 'today', 'tomorrow'];
const DAY = 24 * 60 * 60 * 1000;
let monthNames: string[][] | undefined;

export type UnclearDay = 'incomplete' | 'ambiguous' | 'noSuchDay';

/** Midnight UTC of the day that is meant, why it is not clear, or null if this is no date. */
export function parseDay(typed: string, today: Date): Date | UnclearDay | null {
  const text = typed
    .replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(of|de|the|on|next)\b|,/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
  const [first = '', ...others] = text.split(' ');
  const weekday = WEEKDAYS.findIndex((name) => first.length >= 3 && name.startsWith(first.replace('.', '')));
  if (text === '') return today;
  if (NEAR_DAYS.includes(text)) return new Date(today.getTime() + (NEAR_DAYS.indexOf(text) - 1) * DAY);
  if (weekday >= 0 && others.length === 0)
    return new Date(today.getTime() + ((weekday - today.getUTCDay() + 7) % 7 || 7) * DAY);
  const fields = (weekday >= 0 ? others.join(' ') : text).split(/[\s./年月日-]+/).filter(Boolean);
  const numbers = fields.filter((field) => /^\d{1,4}$/.test(field));
  const words = fields.filter((field) => !numbers.includes(field));
  const [a = 0, b = 0, c = 0] = numbers.map(Number);
  const yearFirst = numbers[0]?.length === 4;

  if (words.length === 1) {
    const month = monthOf(words[0] ?? '');
    if (!month || numbers.length === 0 || numbers.length > 2) return null;
    if (!numbers.some((number) => number.length === 4) || numbers.length < 2) return 'incomplete';
    return yearFirst ? dayOf(a, month, b) : dayOf(b, month, a);
  }
  if (words.length > 0 || numbers.length < 2 || numbers.length > 3) return null;
  if (yearFirst && numbers.length === 3) return dayOf(a, b, c);
  if (numbers[2]?.length !== 4) return 'incomplete';
  if (a <= 12 && b <= 12 && a !== b) return 'ambiguous';
  return b > 12 ? dayOf(c, a, b) : dayOf(c, b, a);
}

function dayOf(year: number, month: number, day: number): Date | UnclearDay {
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1800 && year < 2200 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date
    : 'noSuchDay';
}

/** From 1, or 0 if the word is the start of no month's name, or of two. */
function monthOf(word: string): number {
  monthNames ??= LANGUAGES.map(monthsIn);
  const months = new Set(
    monthNames.flatMap((names) => names.flatMap((name, index) => (name.startsWith(word) ? [index + 1] : []))),
  );
  return word.length >= 3 && months.size === 1 ? Math.max(...months) : 0;
}

function monthsIn(language: string): string[] {
  const format = new Intl.DateTimeFormat(language, { day: 'numeric', month: 'long', timeZone: 'UTC' });
  return Array.from(
    { length: 12 },
    (_, month) =>
      format
        .formatToParts(Date.UTC(2000, month))
        .find(({ type }) => type === 'month')
        ?.value.toLowerCase() ?? '',
  );
}
