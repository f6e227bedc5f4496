import { BLANK, cutWhere, hasWords, isAttached, isBlank, type Line } from '../body/line.js';
import { attributionAt } from './attribution.js';
import { trimFooters } from './footers.js';
import type { Passage } from './forwards.js';
import { headerBlockAt } from './header-block.js';
import { REASONS } from './reasons.js';
import { trimSignature } from './signature.js';

type Range = [start: number, end: number];

/**
 * Cuts the earlier mails that a reply drags along. A quotation stays if no mail client introduced it,
 * and so do the passages that the author answers one by one.
 */
export function trimQuotes({ lines, isReply, isThreaded }: Passage): Line[] {
  const ranges: Range[] = [];
  const quoted: Range[] = [];
  let introduced = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? BLANK;
    if (line.cut || isBlank(line) || isAttached(line)) continue;
    if (line.quote === 0 && headerBlockAt(lines, index)) {
      ranges.push([index, lines.length]);
      break;
    }
    const attribution = attributionAt(lines, index);
    const next = attribution && nextContent(lines, attribution.end);
    const beforeQuote = next !== null && (lines[next]?.quote ?? 0) > 0;
    if (
      attribution &&
      (attribution.certain ||
        (isReply && (beforeQuote ? isThreaded || /\d/.test(line.text) : /^On .*\d{4}/.test(line.text))))
    ) {
      introduced = true;
      ranges.push([index, beforeQuote || line.quote > 0 ? attribution.end : lines.length]);
      index = (ranges.at(-1)?.[1] ?? index) - 1;
    } else if (line.quote > 0) {
      quoted.push([index, endOfQuote(lines, index)]);
      index = (quoted.at(-1)?.[1] ?? index) - 1;
    }
  }

  const first = ranges[0]?.[0] ?? 0;
  const chain = introduced ? quoted.filter(([start]) => start >= first) : isThreaded ? quoted : [];
  const last = chain.at(-1);
  const rest = last ? cutRanges(lines, ranges).slice(last[1]) : [];
  const unanswered = !trimFooters(trimSignature(trimFooters(rest))).some(hasWords);
  if (last && (unanswered || (introduced && chain.length === 1))) ranges.push(last);
  return cutRanges(lines, ranges);
}

function cutRanges(lines: Line[], ranges: Range[]): Line[] {
  const within = new Uint8Array(lines.length);
  for (const [start, end] of ranges) within.fill(1, start, end);
  return cutWhere(lines, (_, index) => within[index] === 1 && REASONS.quote);
}

function nextContent(lines: Line[], start: number): number {
  let index = start;
  while (index < lines.length && isBlank(lines[index] ?? BLANK)) index++;
  return index;
}

function endOfQuote(lines: Line[], start: number): number {
  let end = start + 1;
  for (let index = end; index < lines.length; index++) {
    const line = lines[index] ?? BLANK;
    if (line.quote > 0) end = index + 1;
    else if (!isBlank(line) && !isAttached(line)) break;
  }
  return end;
}
