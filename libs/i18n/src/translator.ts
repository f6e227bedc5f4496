import type { Formatters, IntlMessageFormat } from 'intl-messageformat';
import type { LRUCache } from 'lru-cache';
import { catalogueLanguage, type MessageCode, messageSource } from './catalogue.js';
import { icuParser, lruCache, messageFormat } from './libraries.js';
import type { Message, MessageValue } from './message.js';
import { isolatePlaceholders, toPseudoLanguage } from './rewrite-elements.js';

/** A blog or person set to this shows which text bypasses the catalogue. */
export const PSEUDO_LANGUAGE = 'en-XA';

const RIGHT_TO_LEFT_SCRIPTS = ['Adlm', 'Arab', 'Hebr', 'Nkoo', 'Rohg', 'Syrc', 'Thaa'];

const BYTE_UNITS = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

export type Direction = 'ltr' | 'rtl';

export type MessageValues = Record<string, MessageValue | Date>;

/** Words the catalogue's messages in one language, with dates on one clock. */
export interface Translator {
  (what: MessageCode | Message, values?: MessageValues): string;
  /** For a message with markup: a function among the values wraps the tag of its name, as in `<link>…</link>`. */
  rich<Markup>(
    code: MessageCode,
    values: Record<string, MessageValue | Date | Markup | ((children: (string | Markup)[]) => Markup)>,
  ): (string | Markup)[];
  /** The language that the words are in, which is English where the catalogue lacks the one asked for. */
  language: string;
  direction: Direction;
  /** For `Intl`, where a page needs a format of its own. */
  locales: string[];
  date(time: Date): string;
  dateTime(time: Date): string;
  list(items: readonly string[], type?: Intl.ListFormatType): string;
  size(bytes: number): string;
}

// A formatter costs more to make than a page does to render.
let translators: LRUCache<string, Translator> | undefined;

export function translatorFor(tag: string, timeZone = 'UTC'): Translator {
  translators ??= new (lruCache().LRUCache)({ max: 200 });
  const key = `${tag} ${timeZone}`;
  const translator = translators.get(key) ?? makeTranslator(tag, timeZone);
  translators.set(key, translator);
  return translator;
}

/** For the API, logs and commands, which stay English. */
export function inEnglish(what: MessageCode | Message, values?: MessageValues): string {
  return translatorFor('en')(what, values);
}

export function directionOf(tag: string): Direction {
  return RIGHT_TO_LEFT_SCRIPTS.includes(new Intl.Locale(tag).maximize().script ?? '') ? 'rtl' : 'ltr';
}

function makeTranslator(tag: string, timeZone: string): Translator {
  const catalogue = catalogueLanguage(tag);
  const direction = directionOf(catalogue);
  const language = catalogue === 'en' && !/^en(-|$)/.test(tag) ? 'en' : tag;
  const locales = intlLocales(language);
  const formatters = cachedFormatters(locales, timeZone);
  const formats = new Map<MessageCode, IntlMessageFormat>();

  function formatOf(code: MessageCode): IntlMessageFormat {
    const known = formats.get(code);
    if (known) return known;
    let elements = icuParser().parse(messageSource(catalogue, code), { shouldParseSkeletons: true });
    if (direction === 'rtl') elements = isolatePlaceholders(elements);
    if (tag === PSEUDO_LANGUAGE) elements = toPseudoLanguage(elements);
    const format = new (messageFormat().IntlMessageFormat)(elements, catalogue, undefined, { formatters });
    formats.set(code, format);
    return format;
  }

  function worded(value: unknown): unknown {
    if (Array.isArray(value)) return list(value.map((item) => String(worded(item))));
    return typeof value === 'object' && value !== null && 'code' in value ? translate(value as Message) : value;
  }

  function rich<Markup>(code: MessageCode, values: Record<string, unknown>): (string | Markup)[] {
    const entries = Object.entries(values).map(([name, value]) => [name, worded(value) as Markup] as const);
    return formatOf(code)
      .formatToParts<Markup>(Object.fromEntries(entries))
      .map((part) => part.value);
  }

  function translate(what: MessageCode | Message, values?: MessageValues): string {
    const { code, values: own } = typeof what === 'string' ? { code: what, values: undefined } : what;
    return rich<string>(code, { ...own, ...values }).join('');
  }

  function list(items: readonly string[], type: Intl.ListFormatType = 'conjunction'): string {
    return new Intl.ListFormat(locales, { type }).format(items);
  }

  function size(bytes: number): string {
    const index = Math.min(Math.max(Math.floor(Math.log10(bytes) / 3) - 1, 0), BYTE_UNITS.length - 1);
    const amount = bytes / 1000 ** (index + 1);
    const options = { style: 'unit', unit: BYTE_UNITS[index], maximumFractionDigits: amount < 10 ? 1 : 0 } as const;
    return formatters.getNumberFormat(locales, options).format(amount);
  }

  const date = (time: Date): string => formatters.getDateTimeFormat(locales, { dateStyle: 'long' }).format(time);
  const dateTime = (time: Date): string =>
    formatters.getDateTimeFormat(locales, { dateStyle: 'long', timeStyle: 'short' }).format(time);
  return Object.assign(translate, { rich, language, direction, locales, date, dateTime, list, size });
}

/** Plain English is written the British way. The pseudo-language takes Greek, whose dates have no ASCII words. */
export function intlLocales(tag: string): string[] {
  if (tag === PSEUDO_LANGUAGE) return ['el'];
  return [tag === 'en' ? 'en-GB' : tag, 'en-GB'];
}

function cachedFormatters(locales: string[], timeZone: string): Formatters {
  return {
    getNumberFormat: byOptions((options?: Intl.NumberFormatOptions) => new Intl.NumberFormat(locales, options)),
    getDateTimeFormat: byOptions(
      (options?: Intl.DateTimeFormatOptions) => new Intl.DateTimeFormat(locales, { timeZone, ...options }),
    ),
    getPluralRules: byOptions((options?: Intl.PluralRulesOptions) => new Intl.PluralRules(locales, options)),
  } as Formatters;
}

function byOptions<Options, Format>(
  make: (options?: Options) => Format,
): (locales: unknown, options?: Options) => Format {
  const made = new Map<string, Format>();
  return (_locales, options) => {
    const key = JSON.stringify(options ?? {});
    const format = made.get(key) ?? make(options);
    made.set(key, format);
    return format;
  };
}
