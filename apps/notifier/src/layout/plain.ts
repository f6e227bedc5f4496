import { withoutDirectionMarks } from '#libs/notices';
import type { MailSection } from './section.js';

/** With CRLF line ends, as it travels. */
const MAX_PLAIN_BYTES = 999;
const SEPARATOR_BYTES = '\r\n\r\n'.length;
/** More than these would each be cut to nothing. The middle ones go, which are the post's later blocks. */
const MAX_SHORTENED_PARTS = 8;

const TYPOGRAPHY: Record<string, string> = { '“': '"', '”': '"', '’': "'", '·': '-', '…': '...' };

/** A notice for satellite mail. Links, commands and the key stay whole, and the rest share the room that is left. */
export function plainText(sections: MailSection[], keyLine: string): string {
  const all = [...sections, { text: keyLine, brief: keyLine, whole: true }]
    .map(({ text, brief = text, whole }) => ({
      words: withoutDirectionMarks(brief).replace(/[“”’·…]/g, (mark) => TYPOGRAPHY[mark] ?? mark),
      whole,
    }))
    .filter(({ words }) => words);
  const shortenable = all.filter(({ whole }) => !whole);
  shortenable.splice(MAX_SHORTENED_PARTS / 2, shortenable.length - MAX_SHORTENED_PARTS);
  const parts = all.filter((part) => part.whole || shortenable.includes(part));

  let room = parts.reduce(
    (left, { words, whole }) => left - SEPARATOR_BYTES - (whole ? sizeOf(words) : 0),
    MAX_PLAIN_BYTES,
  );
  for (const [index, part] of shortenable.sort((a, b) => sizeOf(a.words) - sizeOf(b.words)).entries()) {
    part.words = cutTo(part.words, Math.floor(room / (shortenable.length - index)));
    room -= sizeOf(part.words);
  }
  return `${parts.flatMap(({ words }) => words || []).join('\n\n')}\n`;
}

function sizeOf(text: string): number {
  return Buffer.byteLength(text.replaceAll('\n', '\r\n'));
}

function cutTo(text: string, bytes: number): string {
  if (sizeOf(text) <= bytes) return text;
  let kept = '';
  let left = bytes - '...'.length;
  for (const character of text) {
    left -= sizeOf(character);
    if (left < 0) break;
    kept += character;
  }
  return kept && `${kept.trimEnd()}...`;
}
