import { type MessageCode, message } from '#libs/i18n';
import type { FilePart } from '#libs/mime';
import { BLANK, hasWords, lastWorded, type Line, wordCount } from '../body/line.js';
import type { SenderHabits } from '../draft.js';
import { fingerprint } from '../habits/closings.js';
import { isContactDetail, isSignOff, looksLikeName } from '../trimming/closing-words.js';
import { A_FEW_SENTENCES, SPACER, findDecorationEvidence } from './decorations.js';
import { type PartVerdict, verdictByBytes, isPhotographSized } from './kinds.js';

const COPY: PartVerdict = { role: 'duplicate', reason: message('partReason.duplicate'), stored: false };
const SPARE: PartVerdict = { role: 'duplicate', reason: message('partReason.secondSize'), stored: false };

export interface Classified {
  /** Every file of the mail, in the order that it appears. */
  fates: Map<FilePart, PartVerdict>;
  /** The lines that show a photo or a video. */
  shown: Set<Line>;
  /** Fingerprints of the small pictures that the mail closes with. */
  logos: string[];
}

/** One appearance of a file. */
interface Entry {
  part: FilePart;
  line: Line;
  fate: PartVerdict;
}

export function classifyParts(lines: Line[], habits: SenderHabits, fromGateway: boolean): Classified {
  const { lastWords, signOff } = endingOf(lines);
  let above = '';
  let words = 0;
  const seen = lines.flatMap((line, index) => {
    if (hasWords(line)) above = line.text;
    if (hasWords(line) && words < A_FEW_SENTENCES) words += wordCount(line.text.slice(0, 2000));
    const placement = line.file;
    if (!placement?.part) return [];
    const { part } = placement;
    const fate = placement.isSpare ? SPARE : verdictByBytes(part);
    const closes = index > Math.min(lastWords, signOff);
    const logo =
      closes && placement.embedded && !isPhotographSized(part.content) ? fingerprint(part.content.hash) : null;
    const learnt = logo !== null && habits.has(logo);
    const sighting = {
      part,
      placement,
      line,
      closes,
      signed: index > signOff,
      announced: above.endsWith(':'),
      learnt,
      fromGateway,
    };
    return [{ part, line, fate, logo, suspicion: fate.role === 'photo' ? findDecorationEvidence(sighting) : null }];
  });

  const hasPhoto = seen.some(({ fate, suspicion }) => isFigure(fate) && !suspicion);
  const entries = seen.map(({ part, line, fate, suspicion }): Entry => {
    const stands = suspicion && (hasPhoto || words >= suspicion.unlessUnder);
    return { part, line, fate: stands ? decoration(suspicion.reason) : fate };
  });
  return { ...withoutCopies(entries), logos: words > 0 ? seen.flatMap(({ logo }) => logo ?? []) : [] };
}

/** Of several copies, the one that counts is the first that is shown, else the first. */
function withoutCopies(entries: Entry[]): Pick<Classified, 'fates' | 'shown'> {
  const rank = ({ part, fate }: Entry): number => (part.type === 'application/applefile' ? 0 : isFigure(fate) ? 2 : 1);
  const originals = new Map<string, Entry>();
  for (const entry of entries) {
    const rival = originals.get(entry.part.content.hash);
    if (!rival || rank(entry) > rank(rival)) originals.set(entry.part.content.hash, entry);
  }
  const fates = new Map<FilePart, PartVerdict>();
  for (const { part, fate } of entries) {
    const original = originals.get(part.content.hash);
    fates.set(part, fate.role === 'empty' ? fate : original?.part === part ? original.fate : COPY);
  }
  return {
    fates,
    shown: new Set([...originals.values()].filter(({ fate }) => isFigure(fate)).map(({ line }) => line)),
  };
}

export function isFigure({ role }: Pick<PartVerdict, 'role'>): boolean {
  return role === 'photo' || role === 'video';
}

function decoration(reason: MessageCode): PartVerdict {
  return { role: 'decoration', reason: message(reason), stored: reason !== SPACER };
}

/** Where the author's words end, and where a sign-off or a block of contact details begins, if there is one. */
function endingOf(lines: Line[]): { lastWords: number; signOff: number } {
  const tail = lastWorded(lines, 8);
  const textAt = (index: number): string => (lines[index] ?? BLANK).text;
  const short = tail.slice(tail.findLastIndex((index) => textAt(index).length > 90) + 1);
  let opening = short.findIndex(
    (index) =>
      isSignOff(textAt(index)) || (index !== tail[0] && isContactDetail(textAt(index)) && wordCount(textAt(index)) < 8),
  );
  // A logo may stand between the name and the contact details.
  const isName = (index = -1): boolean => index !== tail[0] && looksLikeName(textAt(index));
  if (!isSignOff(textAt(short[opening] ?? -1))) while (isName(short[opening - 1])) opening--;
  return { lastWords: tail.at(-1) ?? -1, signOff: short[opening] ?? Infinity };
}
