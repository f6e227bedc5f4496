import { createRequire } from 'node:module';
import { stemmer as stemIndonesian } from '@orama/stemmers/indonesian';
import { foldLetters, spellingsOf } from './fold.js';

type Rewrite = [ending: RegExp, replacement: string];

interface Language {
  /** ISO 639-3, as franc names it. */
  code: string;
  stem: (word: string) => string;
  /** Common plurals that the stemmer does not bring to their singular's stem. They are tried on folded words. */
  plurals?: Rewrite[];
}

// Snowball and franc are large, so only a process that uses them loads them.
const require = createRequire(import.meta.url);

/** Snowball's stemmer of this name. */
export function snowball(name: string): (word: string) => string {
  let stemmer: { stem(word: string): string } | undefined;
  return (word) => {
    stemmer ??= (require('snowball-stemmers') as typeof import('snowball-stemmers')).newStemmer(name);
    return stemmer.stem(word);
  };
}

// prettier-ignore
const LANGUAGES = {
  en: { code: 'eng', stem: snowball('english'), plurals: [
    [/(lea|loa|wol|cal|hal|shel|el|thie|scar|hoo|dwar|whar)ves$/, '$1f'], [/(kni|wi)ves$/, '$1fe'],
    [/(bus|gas|lens|atlas|canvas|iris|us|o)es$/, '$1'], [/(^|wo|fisher|snow|police|fire|gentle)men$/, '$1man'],
    [/children$/, 'child'], [/^people$/, 'person'], [/^(f|t|g)ee(t|th|se)$/, '$1oo$2'], [/^mice$/, 'mouse'],
  ] },
  ca: { code: 'cat', stem: snowball('catalan') },
  cs: { code: 'ces', stem: snowball('czech') },
  da: { code: 'dan', stem: snowball('danish') },
  de: { code: 'deu', stem: snowball('german'), plurals: [[/innen$/, 'in'], [/nissen?$/, 'nis'], [/(muse|zentr|alb)en$/, '$1um']] },
  es: { code: 'spa', stem: snowball('spanish'), plurals: [[/ces$/, 'z']] },
  fi: { code: 'fin', stem: snowball('finnish') },
  fr: { code: 'fra', stem: snowball('french'), plurals: [[/(eau|eu|ou)x$/, '$1']] },
  hu: { code: 'hun', stem: snowball('hungarian') },
  id: { code: 'ind', stem: stemIndonesian },
  it: { code: 'ita', stem: snowball('italian'), plurals: [[/([cg])h[ie]$/, '$1o']] },
  nb: { code: 'nob', stem: snowball('norwegian') },
  nl: { code: 'nld', stem: snowball('dutch'), plurals: [[/zen$/, 's'], [/ven$/, 'f'], [/(kind|ei|lied|blad)eren$/, '$1']] },
  pt: { code: 'por', stem: snowball('portuguese'), plurals: [[/ns$/, 'm'], [/[ao]es$/, 'ao'], [/([aeou])is$/, '$1l']] },
  ro: { code: 'ron', stem: snowball('romanian') },
  sv: { code: 'swe', stem: snowball('swedish') },
  tr: { code: 'tur', stem: snowball('turkish') },
} satisfies Record<string, Language>;

export type StemLanguage = keyof typeof LANGUAGES;

export const STEM_LANGUAGES = Object.keys(LANGUAGES) as StemLanguage[];

/**
 * The languages in which to read a text's Latin words: the blog's, the one that the text seems to be in, and
 * English. English is always among them, so a wrong guess never hides a word that is typed as it stands.
 */
export function stemLanguagesOf(words: string[], blogLanguage: string): StemLanguage[] {
  const own = blogLanguage
    .toLowerCase()
    .replace(/-.*/, '')
    .replace(/^n[no]$/, 'nb');
  const { franc } = require('franc') as typeof import('franc');
  const guess = franc(words.join(' '), { only: STEM_LANGUAGES.map((language) => LANGUAGES[language].code) });
  return STEM_LANGUAGES.filter((language) => ['en', own].includes(language) || LANGUAGES[language].code === guess);
}

/** Each stem names its language, or the French stem of `care` would find every English `car`. */
export function latinStems(word: string, languages: StemLanguage[]): string[] {
  const [spellings, folded] = [spellingsOf(word), foldLetters(word)];
  return languages.flatMap((language) => {
    const { stem, plurals = [] }: Language = LANGUAGES[language];
    const singulars = plurals.flatMap(([ending, singular]) =>
      ending.test(folded) ? folded.replace(ending, singular) : [],
    );
    return [...spellings, ...singulars].map((form) => `${language}:${foldLetters(stem(form))}`);
  });
}
