import { de } from './de.js';
import { en, type ReaderWords } from './en.js';
import { es } from './es.js';
import { fr } from './fr.js';

export type { ReaderWords };

const TRANSLATIONS: Record<string, ReaderWords> = { de, en, es, fr };

/** What pages and mails say to the readers of a blog in this language, and the language that it is said in. */
export function readerWordsIn(tag: string): ReaderWords & { language: string } {
  const { language, script } = new Intl.Locale(tag).maximize();
  const words = TRANSLATIONS[`${language}-${script}`] ?? TRANSLATIONS[language];
  return words ? { ...words, language: tag } : { ...en, language: 'en' };
}
