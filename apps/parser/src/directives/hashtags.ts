import { lastWorded, type Line } from '../body/line.js';
import type { Directive } from './directive.js';

const HASHTAG = /^[#＃][\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,60}(?:(?<=\p{L})(?:\+{1,2}|#))?$/u;

/** Takes the `#tags` off the end of a text. A number is a tag only after a word that is one: "Issue #4" has none. */
export function splitHashtags(text: string): { rest: string; tags: string[] } {
  const words = [...text.matchAll(/[^\s,;]+/g)];
  const run = words.slice(words.findLastIndex(([word]) => !HASHTAG.test(word)) + 1);
  const first = run.findIndex(([word]) => /\p{L}/u.test(word) && !/^.\d+\p{L}$/u.test(word));
  if (first < 0) return { rest: text, tags: [] };
  return { rest: text.slice(0, run[first]?.index).trim(), tags: run.slice(first).map(([word]) => word.slice(1)) };
}

export function isTagLine(text: string): boolean {
  return (
    /^[#＃]/.test(text) &&
    text.length < 2000 &&
    /\p{L}/u.test(text) &&
    wordsOf(text).every((word) => HASHTAG.test(word))
  );
}

/** A last line of nothing but `#tags`. */
export function takeTagLine(lines: Line[], found: Directive[]): Line[] {
  const [index = -1] = lastWorded(lines, 1);
  const line = lines[index];
  if (!line || line.quote > 0 || line.style === 'pre' || !isTagLine(line.text)) return lines;
  found.push({ name: 'tags', value: wordsOf(line.text).join() });
  return lines.toSpliced(index, 1);
}

function wordsOf(text: string): string[] {
  return text.split(/[\s,;]+/).filter(Boolean);
}
