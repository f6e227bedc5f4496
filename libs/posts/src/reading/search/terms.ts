import { figuresOf, htmlToText } from '#libs/rendering';
import type { Revision } from '../../revision.js';
import { latinStems, STEM_LANGUAGES, type StemLanguage, stemLanguagesOf } from './latin-stems.js';
import { scriptStems, type WordUse } from './script-stems.js';
import { type SearchToken, searchTokens } from './tokens.js';

export const MAX_SEARCHED_CHARACTERS = 50_000;
/** Room for that much text, with its markup. */
export const MAX_SEARCHED_HTML = 4 * MAX_SEARCHED_CHARACTERS;
const MAX_WORD_LENGTH = 60;
/** A tsvector holds less than 1 MB. */
const MAX_INDEX_BYTES = 900_000;

/** French, Italian and Catalan words that lose their vowel before the next. */
const ELIDED = /^(?:\p{L}|(?:jus|lors|puis|quoi)?qu|(?:de|da|ne|su|a|que|co)ll|un|quest|sant)'(?=..)/u;

export type SearchedContent = Pick<Revision, 'title' | 'excerpt' | 'tags' | 'categories' | 'blocks'>;

/** The words of a revision that a search covers. */
export function searchedText({ title, excerpt, tags, categories, blocks }: SearchedContent): string {
  const labels = figuresOf(blocks).flatMap(({ caption, alt }) => [caption, alt]);
  const fileNames = blocks.flatMap((block) => (block.kind === 'file' ? block.name : []));
  const html = blocks.flatMap((block) => (block.kind === 'text' ? block.html : [])).join('<br>');
  const text = htmlToText(html.slice(0, MAX_SEARCHED_HTML));
  return [title, excerpt, ...tags, ...categories, ...labels, ...fileNames, text].join('\n');
}

/**
 * The terms under which a text is found. They are made here, since the stemmers of Postgres differ from one major
 * to the next. Store them with `array_to_tsvector`. A change to these rules needs a migration that clears `indexed`.
 */
export function indexTerms(text: string, blogLanguage: string): string[] {
  const tokens = searchTokens(text.slice(0, MAX_SEARCHED_CHARACTERS));
  const latinWords = tokens.flatMap(({ text: word }) => (isLatin(word) ? word : []));
  const languages = stemLanguagesOf(latinWords, blogLanguage);
  const terms = distinctTokens(tokens).flatMap(({ kind, text: token }) => {
    if (kind === 'emoji') return [token, ...token.split('\u200d')];
    if (kind === 'unspaced') return [...token, ...pairsOf(token)];
    const forms = new Set([token.replaceAll("'", ''), ...token.split(/['+#]/).filter(Boolean)]);
    return [...forms].flatMap((word) => stemsOf(word, languages, 'index'));
  });
  let bytes = 0;
  return [...new Set(terms)].filter((term) => (bytes += Buffer.byteLength(term)) <= MAX_INDEX_BYTES);
}

/** A text matches if it has a term of every group. No language is needed: a word is tried in all of them. */
export function queryTerms(query: string): string[][] {
  return distinctTokens(searchTokens(query)).flatMap(({ kind, text: token }) => {
    if (kind === 'emoji') return [[token]];
    if (kind === 'unspaced') return ([...token].length === 1 ? [token] : pairsOf(token)).map((term) => [term]);
    const forms = new Set([token.replaceAll("'", ''), mainPartOf(token)]);
    return [[...new Set([...forms].flatMap((word) => stemsOf(word, STEM_LANGUAGES, 'query')))]];
  });
}

/** These groups as the text of a `tsquery`. A term holds no quote or backslash. */
export function toTsquery(groups: string[][]): string {
  return groups.map((terms) => `(${terms.map((term) => `'${term}'`).join(' | ')})`).join(' & ');
}

function stemsOf(whole: string, languages: StemLanguage[], use: WordUse): string[] {
  const word = Array.from(whole).slice(0, MAX_WORD_LENGTH).join('');
  if (/[+#]$/.test(word)) return [word];
  return (isLatin(word) ? latinStems(word, languages) : scriptStems(word, use)).filter(Boolean);
}

/** `thomas` of `thomas's`, and `arles` of `d'arles`. In Hebrew and Cyrillic, an apostrophe is inside a word. */
function mainPartOf(token: string): string {
  if (!isLatin(token)) return token.replaceAll("'", '');
  return token
    .replace(ELIDED, '')
    .split("'")
    .reduce((longest, part) => (part.length > longest.length ? part : longest));
}

function isLatin(word: string): boolean {
  return /^\p{sc=Latin}/u.test(word);
}

function pairsOf(run: string): string[] {
  const characters = [...run];
  return characters.slice(1).map((character, index) => characters[index] + character);
}

function distinctTokens(tokens: SearchToken[]): SearchToken[] {
  return [...new Map(tokens.map((token) => [token.text, token])).values()];
}
