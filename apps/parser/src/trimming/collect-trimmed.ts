import { message } from '#libs/i18n';
import { BLANK, isBlank, type Line } from '../body/line.js';
import { linesToHtml } from '../body/lines-to-html.js';
import type { TextBudget } from '../body/text-budget.js';
import type { DraftTrimmedText } from '../draft.js';
import type { TrimReason } from './reasons.js';

/** The notice and the review page list each stretch. Past so many, those with the same reason are listed as one. */
const MAX_STRETCHES = 30;

type Stretch = Pick<DraftTrimmedText, 'where'> & { reason: TrimReason; lines: Line[] };

/** Each stretch of lines that was cut for one reason. `isShown` tells the lines that are in the post. */
export function collectTrimmed(
  lines: Line[],
  isShown: (line: Line) => boolean,
  budget: TextBudget,
): DraftTrimmedText[] {
  const stretches: Stretch[] = [];
  let where: DraftTrimmedText['where'] = 'before';
  let open: Line[] | null = null;
  for (const line of lines) {
    if (isShown(line)) {
      where = 'after';
      if (line.text) open = null;
    } else if (isBlank(line)) open?.push(BLANK);
    else if (line.cut) {
      if (!open || stretches.at(-1)?.reason !== line.cut)
        stretches.push({ reason: line.cut, where, lines: (open = []) });
      open.push(line);
    }
  }
  const worded = stretches.filter((stretch) => stretch.lines.some((line) => line.text));
  return [...worded.slice(0, MAX_STRETCHES), ...joinedByReason(worded.slice(MAX_STRETCHES))].map(
    ({ reason, where, lines }) => ({ reason: message(reason), html: linesToHtml(lines, budget), where }),
  );
}

function joinedByReason(stretches: Stretch[]): Stretch[] {
  const joined: Stretch[] = [];
  for (const { reason, where, lines } of stretches) {
    const first = joined.find((one) => one.reason === reason && one.where === where);
    if (first) for (const line of [BLANK, ...lines]) first.lines.push(line);
    else joined.push({ reason, where, lines });
  }
  return joined;
}
