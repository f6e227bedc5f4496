import { stemmer as stemGreek } from '@orama/stemmers/greek';
import { foldLetters } from './fold.js';
import { snowball } from './latin-stems.js';

/** Whether a word is being stored or looked for. */
export type WordUse = 'index' | 'query';

const stemRussian = snowball('russian');

const RUSSIAN_ENDING = /(?<=.{3})(?:[ая]ми|[ое]го|[ое]му|[иы]ми|[аяиы]х|[аяоеиы]м|[ое]в)$/;
const RUSSIAN_LAST_VOWELS = /(?<=.{3})[аеиоуыэюяьіє]+$|(?<=^..)[аеиоуыюяь]$/;
const RUSSIAN_FLEETING_VOWEL = /(?<=..)[ое](?=[кц]$)/;

/** The conjunction, a preposition and the article are written as part of the next word. */
const ARABIC_PREFIXES = [/^[وف]/, /^[وف]?[بكل]/, /^[وف]?(?:[بك]?ال|لل)/];
const ARABIC_ARTICLE = /^[وف]?(?:[بك]?ال|لل)(?=..)/;
const ARABIC_ENDING = /(?<=.{3})(?:ات|ان|ون|ين|ت?ها|ت?هم|ت?نا|يه|ته|تي|ه|ي)$/;

/** These see folded words, in which no letter has its final form. */
const HEBREW_PREFIXES = [/^ו/, /^ו?(?:כ?ש)/, /^ו?(?:כ?ש)?[בכלמ]/, /^ו?(?:כ?ש)?מ?ה/];
const HEBREW_LIKELY_PREFIX = /^ו?[בכלמה](?=.{4})|^ו?ה(?=.{3})|^ו(?=.{3})/;
const HEBREW_ENDING = /(?<=.{3})(?:ימ|ות|ה|ת)$|(?<=^..)(?:ימ|ות)$/;

/** The stems of a word whose script tells its language, whatever the blog's is. Other scripts match whole words. */
export function scriptStems(word: string, use: WordUse): string[] {
  const folded = foldLetters(word);
  if (/^\p{sc=Cyrillic}/u.test(word)) return russianStems(word);
  if (/^\p{sc=Greek}/u.test(word)) return [folded, foldLetters(stemGreek(folded.replace(/σ$/, 'ς')).toLowerCase())];
  if (/^\p{sc=Arabic}/u.test(word)) {
    const forms = use === 'index' ? withoutPrefixes(folded, ARABIC_PREFIXES) : [folded.replace(ARABIC_ARTICLE, '')];
    return [folded, ...forms].map((form) => form.replace(ARABIC_ENDING, ''));
  }
  if (/^\p{sc=Hebrew}/u.test(word)) {
    const forms =
      use === 'index' ? withoutPrefixes(folded, HEBREW_PREFIXES) : [folded.replace(HEBREW_LIKELY_PREFIX, '')];
    return [folded, ...forms].map((form) => form.replace(HEBREW_ENDING, ''));
  }
  return [folded];
}

/** Snowball knows verbs, but parts the cases of many nouns, such as музей and музея, so those get a stem too. */
function russianStems(word: string): string[] {
  const noun = foldLetters(word)
    .replace(RUSSIAN_ENDING, '')
    .replace(RUSSIAN_LAST_VOWELS, '')
    .replace(RUSSIAN_FLEETING_VOWEL, '');
  return [noun, foldLetters(stemRussian(word.replaceAll('ё', 'е')))];
}

/** Nothing tells a prefix from a word's own first letter, so a post is stored under each reading. */
function withoutPrefixes(word: string, prefixes: RegExp[]): string[] {
  return prefixes.map((prefix) => word.replace(prefix, '')).filter((rest) => rest.length >= 2);
}
