import { Parser } from 'htmlparser2';

const PARAGRAPH = /^(p|div|h[1-6]|ul|ol|blockquote|pre|hr|table)$/;
const UNSEEN = /^(script|style|title)$/;

/** The words of a text block: an empty line between paragraphs, and a mark before each item of a list. */
export function htmlToText(html: string): string {
  const lines = [''];
  /** The next number of each open list, or null for bullets. */
  const lists: (number | null)[] = [];
  let breaks = 0;
  let mark = '';
  let preformatted = 0;
  let unseen = 0;

  function cross(tag: string, step: 1 | -1): void {
    if (tag === 'pre') preformatted += step;
    if (UNSEEN.test(tag)) unseen += step;
    if (tag === 'li' || tag === 'tr') breaks = Math.max(breaks, 1);
    else if (PARAGRAPH.test(tag)) breaks = Math.max(breaks, lists.length > 0 ? 1 : 2);
  }

  function write(raw: string): void {
    const text = preformatted > 0 ? raw : raw.replace(/[ \t\r\n]+/g, ' ');
    if (unseen > 0 || (breaks > 0 && text === ' ')) return;
    if (breaks > 0) lines.push(...Array<string>(Math.min(breaks, 2)).fill(''));
    lines[lines.length - 1] += mark + (breaks > 0 && preformatted === 0 ? text.trimStart() : text);
    [breaks, mark] = [0, ''];
  }

  new Parser({
    ontext: write,
    onopentag(tag, { start }) {
      cross(tag, 1);
      if (tag === 'br') breaks++;
      if (tag === 'ul' || tag === 'ol') lists.push(tag === 'ol' ? Number(start) || 1 : null);
      if (tag !== 'li') return;
      const number = lists.at(-1);
      mark = number ? `${number}. ` : '- ';
      if (number) lists[lists.length - 1] = number + 1;
    },
    onclosetag(tag) {
      if (tag === 'ul' || tag === 'ol') lists.pop();
      cross(tag, -1);
    },
  }).end(html);
  return lines
    .map((line) => line.trimEnd())
    .join('\n')
    .trim();
}
