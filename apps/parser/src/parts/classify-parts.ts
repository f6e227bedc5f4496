import type { FilePart } from '#libs/mime';
import { BLANK, hasWords, lastWorded, type Line, wordCount } from '../body/line.js';
import type { Habits } from '../draft.js';
import { fingerprint } from '../habits/closings.js';
import { anyOf } from '../trimming/patterns.js';
import { REASONS } from '../trimming/reasons.js';
import { isContactDetail } from '../trimming/signature.js';
import { SPACER, suspect, type Suspicion } from './decorations.js';
import { type Fate, fateByBytes, isPhotographSized } from './kinds.js';

/** A mail with no photo and fewer words than this is about its small pictures. */
const FEW_WORDS = 60;
const SIGN_OFF = anyOf(
  '^(?:(?:best|kind|warm|with) )?(?:regards|wishes)\\b|^(?:best|cheers|thanks|thank you|sincerely|yours \\w+),$',
  '^(?:mit )?(?:freundliche|viele|beste|liebe)n? grü(?:ß|ss)e|^cordialement|^(?:un )?saludos?\\b|^atenciosamente|^cordiali saluti|^met vriendelijke|^med v[eä]n+lig|^с уважением',
);

export interface Classified {
  /** Every file of the mail, in the order that it appears. */
  fates: Map<FilePart, Fate>;
  /** The lines that show a photo or a video. */
  shown: Set<Line>;
  /** Fingerprints of the small pictures that the mail closes with. */
  logos: string[];
}

export function classifyParts(lines: Line[], habits: Habits, fromGateway: boolean): Classified {
  const { lastWords, signOff } = endingOf(lines);
  const seen = lines.flatMap((line, index) => {
    const placement = line.file;
    if (!placement?.part) return [];
    const { part } = placement;
    const fate = fateByBytes(part);
    const closes = index > Math.min(lastWords, signOff);
    const logo =
      closes && placement.embedded && !isPhotographSized(part.content) ? fingerprint(part.content.hash) : null;
    const learnt = logo !== null && habits.has(logo);
    const sighting = { part, placement, line, closes, signed: index > signOff, learnt, fromGateway };
    return [{ part, line, fate, logo, suspicion: fate.role === 'photo' ? suspect(sighting) : null }];
  });

  const words = lines.reduce(
    (sum, line) => sum + (sum < FEW_WORDS && hasWords(line) ? wordCount(line.text.slice(0, 2000)) : 0),
    0,
  );
  const hasPhoto = seen.some(({ fate, suspicion }) => isFigure(fate) && !suspicion);
  const stands = (suspicion: Suspicion, line: Line): boolean =>
    suspicion.sure || hasPhoto || words >= (line.cut === REASONS.quote ? 1 : FEW_WORDS);
  const judged = seen.map(({ part, line, fate, suspicion }) => ({
    part,
    line,
    fate: suspicion && stands(suspicion, line) ? decoration(suspicion.reason) : fate,
  }));

  // Of several copies the one that counts is the first that is shown, else the first.
  const originals = new Map<string, (typeof judged)[number]>();
  const rank = ({ part, fate }: (typeof judged)[number]): number =>
    part.type === 'application/applefile' ? 0 : isFigure(fate) ? 2 : 1;
  for (const entry of judged) {
    const rival = originals.get(entry.part.content.hash);
    if (!rival || rank(entry) > rank(rival)) originals.set(entry.part.content.hash, entry);
  }
  const fates = new Map<FilePart, Fate>();
  for (const { part, fate } of judged) {
    const original = originals.get(part.content.hash);
    const copy: Fate = { role: 'duplicate', reason: 'The same file is in the mail twice.', stored: false };
    fates.set(part, fate.role === 'empty' ? fate : original?.part === part ? original.fate : copy);
  }
  const shown = new Set([...originals.values()].filter(({ fate }) => isFigure(fate)).map(({ line }) => line));
  return { fates, shown, logos: words > 0 ? seen.flatMap(({ logo }) => logo ?? []) : [] };
}

export function isFigure({ role }: Pick<Fate, 'role'>): boolean {
  return role === 'photo' || role === 'video';
}

function decoration(reason: string): Fate {
  return { role: 'decoration', reason, stored: reason !== SPACER };
}

/** Where the author's words end, and where a sign-off or a block of contact details begins, if there is one. */
function endingOf(lines: Line[]): { lastWords: number; signOff: number } {
  const tail = lastWorded(lines, 8);
  const textAt = (index: number): string => (lines[index] ?? BLANK).text;
  const short = tail.slice(tail.findLastIndex((index) => textAt(index).length > 90) + 1);
  const opening = short.findIndex(
    (index) =>
      SIGN_OFF.test(textAt(index)) ||
      (index !== tail[0] && isContactDetail(textAt(index)) && wordCount(textAt(index)) < 8),
  );
  return { lastWords: tail.at(-1) ?? -1, signOff: short[opening] ?? Infinity };
}
