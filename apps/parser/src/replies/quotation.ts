import { LANGUAGES, PSEUDO_LANGUAGE, translatorFor } from '#libs/i18n';
import { type NoticeText, withoutLinks } from '#libs/notices';
import { BLANK, type Line } from '../body/line.js';
import { attributionAt } from '../trimming/attribution.js';
import { headerBlockAt } from '../trimming/header-block.js';
import { isRefusal } from './second-thoughts.js';

/** Where a reply quotes the notice. */
export interface Quotation {
  start: number;
  /** The index after its last line. */
  end: number;
  /** The lines that are known to be quoted. Others between `start` and `end` were put there. */
  quoted: Set<number>;
}

/** A notice's text with nothing in it that a mail client changes. */
interface Original {
  text: string;
  lineBreaks: Set<number>;
}

interface Row {
  index: number;
  /** As it stands, and without the number that a client may give a list's item. */
  forms: string[];
}

/** A stretch this long is ours wherever in the notice it starts. */
const MIN_DISTINCT_LENGTH = 24;
const MIN_UNMARKED_LENGTH = 80;
const MAX_STARTS = 20;
/** What clients write in plain text for a picture or a link. */
const STAND_INS = /\[(?:cid:[!-~]+|\d{1,3}|removed)\]|(?<=\[)image: |<mailroll-thumbnail-[!-~]+>|^Links:$/g;
const ENDS_IN_LINK = /(?:https?:|mailto:|\?subject=)[!-;=?-~]*$/;
const REST_OF_LINK = /^(?=[!-~]*(?:[%=&/>]|\[removed\]))[!-~]+$|^[\da-f]{6,}$/;
const NUMBER = /^\s*\d{1,3}[.)] /;
const KEY_LABELS = [...LANGUAGES, PSEUDO_LANGUAGE].map((language) => translatorFor(language)('reply.keyLabel'));
/** In any language. Its token has been masked by now. */
export const KEY_LINE = new RegExp(String.raw`(?:${KEY_LABELS.join('|')}):\s*\[removed\]`);

/** Finds the notice by its own text, whatever introduces it and however it is wrapped. */
export function findQuotation(lines: Line[], notice: NoticeText | undefined): Quotation | null {
  const rows = rowsOf(lines);
  const marked = rows.filter(({ index }) => (lines[index] ?? BLANK).quote > 0);
  const originals = notice?.versions.map(originalOf) ?? [];
  const best = (candidates: Row[]): Match | undefined =>
    originals.map((original) => bestMatch(candidates, original)).toSorted((a, b) => b.length - a.length)[0];

  const [inMarks, anywhere] = [best(marked), best(rows)];
  const unmarked = (anywhere?.length ?? 0) >= 2 * (inMarks?.length ?? 0) + MIN_UNMARKED_LENGTH;
  const match = unmarked ? anywhere : inMarks;
  if (!match || match.length === 0) return quotationByMarks(lines, marked, notice !== undefined);

  const [start = 0, last = 0] = [match.indexes[0], match.indexes.at(-1)];
  const wordless = (unmarked ? rows : marked).filter(({ forms }) => forms[0] === '');
  const within = wordless.filter(({ index }) => !unmarked || (index > start && index < last));
  return { start, end: last + 1, quoted: new Set([...match.indexes, ...within.map(({ index }) => index)]) };
}

/** For a quotation of another mail, or of a notice whose text was not kept, there is only what the client marked. */
function quotationByMarks(lines: Line[], marked: Row[], hasText: boolean): Quotation | null {
  const [first, last] = [marked[0], marked.at(-1)];
  if (first && last) {
    const quoted = marked.map(({ index }) => index).filter((index) => !hasText || !isRefusal(lines[index]?.text ?? ''));
    return { start: first.index, end: last.index + 1, quoted: new Set(quoted) };
  }
  const end = hasText ? 0 : lines.findLastIndex(({ text }) => KEY_LINE.test(text)) + 1;
  for (let index = 0; index < end; index++) {
    const start = (headerBlockAt(lines, index) ?? attributionAt(lines, index))?.end;
    if (start) return { start, end, quoted: new Set(lines.slice(start, end).map((_, offset) => start + offset)) };
  }
  return null;
}

function squeeze(text: string): string {
  const words = withoutLinks(text).replace(STAND_INS, '').normalize('NFKC').toLowerCase().replaceAll('ß', 'ss');
  return words.replace(/[^\p{L}\p{N}\p{Extended_Pictographic}?]/gu, '');
}

function originalOf(version: string): Original {
  const original = { text: '', lineBreaks: new Set([0]) };
  for (const line of version.split('\n')) {
    original.text += squeeze(line.replace(NUMBER, ''));
    original.lineBreaks.add(original.text.length);
  }
  return original;
}

function rowsOf(lines: Line[]): Row[] {
  let inLink = false;
  return lines.flatMap(({ text }, index) => {
    const [first = ''] = text.split(' ', 1);
    const continues = inLink && first.length < 2000 && REST_OF_LINK.test(first);
    const words = continues ? text.slice(first.length) : text;
    inLink = words ? ENDS_IN_LINK.test(words.slice(-2000)) : continues;
    return text ? [{ index, forms: [squeeze(words), squeeze(words.replace(NUMBER, ''))] }] : [];
  });
}

interface Match {
  indexes: number[];
  /** How much of the original they cover. */
  length: number;
}

/** The writer's own "Publish" may be a line of the notice too, so the start that explains most wins, and then the latest. */
function bestMatch(all: Row[], original: Original): Match {
  const rows = all.filter(({ forms }) => forms[0]);
  let best: Match = { indexes: [], length: 0 };
  for (let start = 0, tried = 0; start < rows.length && tried < MAX_STARTS; start++) {
    if (!placeOf(rows, start, original, 0)) continue;
    tried++;
    const match = matchFrom(rows, start, original);
    if (match.length >= best.length) best = match;
  }
  return best;
}

/** Parts of the notice may be missing, but each counts once and in its order. */
function matchFrom(rows: Row[], start: number, original: Original): Match {
  const match: Match = { indexes: [], length: 0 };
  let cursor = 0;
  for (let position = start; position < rows.length; position++) {
    const place = placeOf(rows, position, original, cursor);
    if (!place) continue;
    match.indexes.push(rows[position]?.index ?? 0);
    match.length += place.end - place.start;
    cursor = place.end;
  }
  return match;
}

/** "No" is in most texts, so a short line must fill the whole gap between its neighbours or the original's line breaks. */
function placeOf(
  rows: Row[],
  position: number,
  original: Original,
  cursor: number,
): { start: number; end: number } | null {
  const { text, lineBreaks } = original;
  const next = rows[position + 1]?.forms[0];
  for (const form of rows[position]?.forms.filter(Boolean) ?? []) {
    for (let start = text.indexOf(form, cursor); start >= 0; start = text.indexOf(form, start + 1)) {
      const end = start + form.length;
      const opens = start === cursor || lineBreaks.has(start);
      const closes = lineBreaks.has(end) || (next !== undefined && text.startsWith(next, end));
      if (form.length >= MIN_DISTINCT_LENGTH || (opens && closes)) return { start, end };
    }
  }
  return null;
}
