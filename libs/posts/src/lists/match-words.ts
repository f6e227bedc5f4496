import { type Figure, htmlToText } from '#libs/rendering';
import { foldLetters } from '../reading/search/fold.js';
import { searchTokens } from '../reading/search/tokens.js';

/** A revision's words, as far as a list reads them. */
export interface MatchedWords {
  title: string;
  tags: string[];
  /** The start of its text, as HTML. */
  opening: string | null;
  figures: Figure[] | null;
}

/** Each word of the query must start a word of the post, whatever its case and accents. */
export function matcherFor(query: string): (words: MatchedWords) => boolean {
  const wanted = searchTokens(query).map(({ kind, text }) => (kind === 'word' ? ` ${plain(text)}` : text));
  return ({ title, tags, opening, figures }) => {
    const labels = (figures ?? []).flatMap(({ caption, alt }) => [caption, alt]);
    const tokens = searchTokens([title, ...tags, ...labels, opening && htmlToText(opening)].join('\n'));
    const text = tokens.map((token) => ` ${token.kind === 'word' ? plain(token.text) : token.text}`).join('');
    return wanted.every((word) => text.includes(word));
  };
}

function plain(word: string): string {
  return foldLetters(word).replaceAll("'", ' ');
}
