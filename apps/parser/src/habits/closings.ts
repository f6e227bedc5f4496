import { createHash } from 'node:crypto';
import { BLANK, cutFrom, hasWords, lastWorded, type Line } from '../body/line.js';
import { wasWrapped } from '../body/lines-to-html.js';
import { isTagLine } from '../directives/hashtags.js';
import type { Habits } from '../draft.js';
import { REASONS } from '../trimming/reasons.js';

const MOST_LINES = 12;
const MOST_CHARACTERS = 1500;

export function fingerprint(text: string): string {
  return createHash('sha256').update(text.normalize('NFC').replace(/\s+/g, '')).digest('base64url').slice(0, 22);
}

/** What could be this mail's signature. Without other words above it, a block is the post. */
export function closingBlocks(lines: Line[]): string[] {
  const first = lines.findIndex(hasWords);
  return candidates(lines).flatMap(({ start, print }) => (start > first ? [print] : []));
}

/** Cuts the longest closing block that this sender is known to repeat. */
export function trimLearntClosing(lines: Line[], habits: Habits): Line[] {
  const learnt = habits.size > 0 ? candidates(lines).find(({ print }) => habits.has(print)) : undefined;
  return learnt ? cutFrom(lines, learnt.start, REASONS.learnt) : lines;
}

/** The last line, the last two, and so on, longest first. */
function candidates(lines: Line[]): { start: number; print: string }[] {
  const found = [];
  let text = '';
  for (const start of lastWorded(lines, MOST_LINES).reverse()) {
    const line = lines[start] ?? BLANK;
    text = `${line.text}\n${text}`;
    if (text.length > MOST_CHARACTERS || line.quote > 0 || isTagLine(line.text)) break;
    const above = lines[start - 1] ?? BLANK;
    const midSentence = hasWords(above) && (wasWrapped(above, line) || /^\p{Ll}+\b(?![.:@]\S)/u.test(line.text));
    if (!midSentence && !line.items) found.unshift({ start, print: fingerprint(text) });
  }
  return found;
}
