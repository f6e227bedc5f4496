import { BLANK, cutFrom, cutWhere, hasWords, lastWorded, type Line, wordCount } from '../body/line.js';
import { isPhotographSized } from '../parts/kinds.js';
import { DIVIDER, MAIL_ADDRESS } from './patterns.js';
import { REASONS } from './reasons.js';

const MOST_LINES = 15;
const NAME = /^(?:\p{Lu}[\p{L}'’.-]{0,20} ){1,3}\p{Lu}[\p{L}'’.-]{1,20}(?:$|,| [|–—-])/u;
const PHONE =
  /(?:\+|\b(?:tel|phone|mob|mobile|cell|fax|[tmp])\b\W{1,3})\d[\d ()./-]{6,18}\d|\(?\b\d{3}\)?[ .-]\d{3}[ .-]\d{4}\b/i;

export function isContactDetail(text: string): boolean {
  return text.length < 200 && (MAIL_ADDRESS.test(text) || PHONE.test(text) || /https?:\/\/|www\.|^@\w+$/.test(text));
}

/** Cuts a closing block that a delimiter or the mail client marks as a signature. A sign-off is the author's. */
export function trimSignature(lines: Line[]): Line[] {
  const tail = lastWorded(lines, MOST_LINES + 1);
  const at = (index: number): Line => lines[index] ?? BLANK;
  const start = tail.find((index, position) => {
    const below = tail.slice(position + 1).map((next) => at(next).text);
    return at(index).quote === 0 && at(index).style !== 'pre' && opensSignature(at(index).text, below);
  });
  return trimMarked(start === undefined ? lines : cutFrom(lines, start, REASONS.signature, endOf(lines, start)));
}

/** A phone may put a photo below the signature, and its author then writes on below the photo. */
function endOf(lines: Line[], start: number): number {
  const photo = lines.findIndex(
    (line, index) => index > start && line.file?.part && isPhotographSized(line.file.part.content),
  );
  return photo >= 0 && lines.slice(photo).some((line) => hasWords(line) && isProse(line.text)) ? photo : lines.length;
}

function opensSignature(delimiter: string, below: string[]): boolean {
  if (!DIVIDER.test(delimiter.trim()) || below.some((text) => text.length > 200)) return false;
  // The standard's delimiter, with its space, is typed by nobody.
  if (delimiter === '-- ') return wordCount(below.join(' ')) <= 100;
  if (below.some(isProse) || below.length > 10) return false;
  const contact = below.some(isContactDetail);
  if (delimiter !== '--') return contact && below.length > 1 && NAME.test(below[0] ?? '');
  const [first = ''] = below.filter((text) => !DIVIDER.test(text));
  return (
    contact ||
    (below.length <= 4 &&
      !below.some((text) => /[.!?…]$/.test(text) && wordCount(text) > 2) &&
      ((wordCount(first) <= 2 && !/^\p{Lu}\S* \p{Ll}/u.test(first)) || NAME.test(first.replaceAll('*', ''))))
  );
}

/** People do type inside their client's signature element, so prose in it means that it stays. */
function trimMarked(lines: Line[]): Line[] {
  const start = lines.findLastIndex((line) => hasWords(line) && line.zone !== 'signature') + 1;
  const marked = lines.slice(start).filter(hasWords);
  if (marked.length > MOST_LINES || marked.some((line) => isProse(line.text))) return lines;
  return cutWhere(lines, (line, index) => index >= start && line.zone === 'signature' && REASONS.signature);
}

function isProse(text: string): boolean {
  const words = wordCount(text.slice(0, 1000));
  const small = text.slice(0, 1000).match(/(?<= )\p{Ll}+(?=[ ,.!?]|$)/gu)?.length ?? 0;
  return (
    !/^["“„«]/.test(text) &&
    (words > 25 || small >= 7 || (words >= 6 && /[.!?。！？…]$/.test(text) && !isContactDetail(text)))
  );
}
