import { createRequire } from 'node:module';
import ENGLISH_MESSAGES from './messages/en.json' with { type: 'json' };

/** Each has a file in `messages`. All but English are model-written. */
export const LANGUAGES = [
  'ar',
  'de',
  'en',
  'es',
  'fr',
  'he',
  'it',
  'ja',
  'ko',
  'nl',
  'pt',
  'ru',
  'zh',
  'zh-Hant',
] as const;

export type Language = (typeof LANGUAGES)[number];

export type MessageCode = keyof typeof ENGLISH_MESSAGES;

const require = createRequire(import.meta.url);

/** The catalogue that serves a BCP 47 tag: `zh-TW` reads `zh-Hant`, and a language that has none reads English. */
export function catalogueLanguage(tag: string): Language {
  const named = (name: string): Language | undefined => LANGUAGES.find((known) => known === name);
  const exact = named(tag);
  if (exact) return exact;
  const { language, script } = new Intl.Locale(tag).maximize();
  return named(`${language}-${script}`) ?? named(language) ?? 'en';
}

/** Each language under its own name. `current` may be one that the catalogue lacks. */
export function languageOptions(current: string | null): { value: string; label: string }[] {
  return [...new Set([...LANGUAGES, current ?? 'en'])].map((tag) => ({
    value: tag,
    label: new Intl.DisplayNames([tag], { type: 'language' }).of(tag) ?? tag,
  }));
}

/** A message in ICU MessageFormat. A language's file is read when it is first needed. */
export function messageSource(language: Language, code: MessageCode): string {
  return (require(`./messages/${language}.json`) as Record<MessageCode, string>)[code];
}

export function isMessageCode(code: string): code is MessageCode {
  return Object.hasOwn(ENGLISH_MESSAGES, code);
}
