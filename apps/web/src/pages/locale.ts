import type { Blog } from '#libs/blogs';
import { html, type Html } from '#libs/rendering';
import { type Words, wordsIn } from './words.js';

const RIGHT_TO_LEFT = ['Adlm', 'Arab', 'Hebr', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'];

/** How a blog writes dates and its own few words. */
export interface Locale {
  direction: 'ltr' | 'rtl';
  words: Words;
  /** A `<time>`, on the blog's clock. */
  date(time: Date): Html;
  /** `month` counts from 1. */
  monthName(year: number, month: number, withYear: boolean): string;
}

// A formatter costs more to make than a page does to render.
const locales = new Map<string, Locale>();

export function localeOf({ language, timeZone }: Pick<Blog, 'language' | 'timeZone'>): Locale {
  const key = `${language} ${timeZone}`;
  const locale = locales.get(key) ?? makeLocale(language, timeZone);
  locales.set(key, locale);
  return locale;
}

function makeLocale(language: string, timeZone: string): Locale {
  const tags = [language === 'en' ? 'en-GB' : language, 'en-GB'];
  const day = new Intl.DateTimeFormat(tags, { dateStyle: 'long', timeZone });
  const months = { month: 'long', timeZone: 'UTC', calendar: 'gregory' } as const;
  const monthAlone = new Intl.DateTimeFormat(tags, months);
  const monthAndYear = new Intl.DateTimeFormat(tags, { ...months, year: 'numeric' });
  return {
    direction: RIGHT_TO_LEFT.includes(new Intl.Locale(language).maximize().script ?? '') ? 'rtl' : 'ltr',
    words: wordsIn(language),
    date: (time) => html`<time class="dt-published" datetime="${time.toISOString()}">${day.format(time)}</time>`,
    monthName: (year, month, withYear) => (withYear ? monthAndYear : monthAlone).format(Date.UTC(year, month - 1, 15)),
  };
}
