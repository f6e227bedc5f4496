import { BLANK, cutWhere, hasWords, lastWorded, type Line } from '../body/line.js';
import { isPostscript, isProse } from './closing-words.js';
import { isFooter } from './footer-phrases.js';
import { DIVIDER } from './patterns.js';
import { REASONS, type TrimReason } from './reasons.js';

const MAX_LINES = 60;
const LIST_FOOTER = /^\S+ mailing list( -- \S+)?$|^you received this message because you are subscribed/i;

/** Where the footers of mail apps link to. */
const APP_LINK =
  /\/\/(?:aka\.ms\/(?:o0ukef|AAb9ysg|ghei36|qtex0l|blhgte)|go\.microsoft\.com\/fwlink\/\?LinkId=550986|(?:mail|go|aolapp)\.onelink\.me\/|(?:overview|more)\.mail\.yahoo\.com|proton\.me\/mail\/home)/i;

/** Cuts what phones, apps and servers add, where they add it: at the end, beside a photo, or above everything. */
export function trimFooters(lines: Line[]): Line[] {
  const reasons = new Map<number, TrimReason>();
  const tail = lastWorded(lines, MAX_LINES);
  const textAt = (index: number | undefined): string => lines[index ?? -1]?.text ?? '';

  while (tail.length > 0) {
    const found = closingFooter(
      tail.map((index) => lines[index] ?? BLANK),
      (position) => (tail[position - 1] ?? -2) + 1 !== tail[position],
    );
    if (!found) break;
    const taken = tail.splice(-found.count);
    if (DIVIDER.test(textAt(tail.at(-1)).trim())) taken.push(...tail.splice(-1));
    for (const index of taken) reasons.set(index, found.reason);
  }

  const first = lines.findIndex(hasWords);
  return cutWhere(lines, (line, index) => {
    const apart = (): boolean => !textAt(index - 1).endsWith(':') && !textAt(index + 1);
    const beforePhoto = (): boolean =>
      lines.slice(index + 1, index + 5).find((next) => next.text || next.file)?.file !== undefined;
    const beforePostscript = (): boolean => isPostscript(textAt(index + 2));
    const stray =
      line.text !== '' &&
      line.quote === 0 &&
      (line.zone === 'signature' || (apart() && (index === first || beforePhoto() || beforePostscript()))) &&
      isFooter(line.text);
    return reasons.get(index) ?? (stray && REASONS.footer);
  });
}

/** In any language, an app's footer is a few words and a link to the app. */
function linksToApp({ text, spans = [] }: Line): boolean {
  if (text.length > 400 || isProse(text.replace(/<?https?:\S+/g, ''))) return false;
  return APP_LINK.test(text) || spans.some(({ href }) => APP_LINK.test(href ?? ''));
}

/** How many of these last lines are one footer. `opensParagraph` takes a position among them. */
function closingFooter(
  tail: Line[],
  opensParagraph: (position: number) => boolean,
): { count: number; reason: TrimReason } | null {
  const last = tail.at(-1) ?? BLANK;
  if (last.quote > 0 || last.style || last.items) return null;
  const text = (count: number): string =>
    tail
      .slice(-count)
      .map((line) => line.text.slice(0, 3000))
      .join(' ');
  // After a colon, the author is citing it.
  const cited = (count: number): boolean => tail.at(-count - 1)?.text.endsWith(':') ?? false;
  const inParagraph =
    tail.length -
    Math.max(
      0,
      tail.findLastIndex((_, position) => opensParagraph(position)),
    );

  if (linksToApp(last) && !cited(1)) return { count: 1, reason: REASONS.footer };
  const footer = [1, 2].find((count) => count <= inParagraph && isFooter(text(count)) && !cited(count));
  if (footer) return { count: footer, reason: REASONS.footer };
  const list = [2, 3, 4, 5].find(
    (count) => LIST_FOOTER.test(tail.at(-count)?.text ?? '') && DIVIDER.test(tail.at(-count - 1)?.text.trim() ?? ''),
  );
  return list ? { count: list, reason: REASONS.notice } : null;
}
