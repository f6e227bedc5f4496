import { BLANK, cutWhere, hasWords, lastWorded, type Line } from '../body/line.js';
import { isFooter, isServerNotice } from './footer-phrases.js';
import { DIVIDER } from './patterns.js';
import { REASONS } from './reasons.js';

const LOOK_BACK = 60;
const LIST_FOOTER = /^\S+ mailing list( -- \S+)?$|^you received this message because you are subscribed/i;

/** Cuts what phones, apps and servers add, where they add it: at the end, beside a photo, or above everything. */
export function trimFooters(lines: Line[]): Line[] {
  const reasons = new Map<number, string>();
  const tail = lastWorded(lines, LOOK_BACK);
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
    const stray =
      line.text !== '' && line.quote === 0 && apart() && (index === first || beforePhoto()) && isFooter(line.text);
    return reasons.get(index) ?? (stray && REASONS.footer);
  });
}

/** How many of these last lines are one footer. `opensParagraph` takes a position among them. */
function closingFooter(
  tail: Line[],
  opensParagraph: (position: number) => boolean,
): { count: number; reason: string } | null {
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

  const footer = [1, 2].find((count) => count <= inParagraph && isFooter(text(count)) && !cited(count));
  if (footer) return { count: footer, reason: REASONS.footer };
  const list = [2, 3, 4, 5].find(
    (count) => LIST_FOOTER.test(tail.at(-count)?.text ?? '') && DIVIDER.test(tail.at(-count - 1)?.text.trim() ?? ''),
  );
  if (list) return { count: list, reason: REASONS.notice };
  if (cited(inParagraph) || !isServerNotice(text(inParagraph))) return null;
  // The author's last line may run straight into the notice.
  const start = tail
    .slice(-inParagraph)
    .findIndex((line) =>
      /^\W*(this|the (information|content)|confidential|disclaimer|notice|important|diese|ce |est[ea]|quest|dit|virus|no virus)/i.test(
        line.text,
      ),
    );
  return start < 0 ? null : { count: inParagraph - start, reason: REASONS.notice };
}
