import { BLANK, isBlank, type Line } from '../body/line.js';
import { linesToHtml } from '../body/lines-to-html.js';
import type { Trimmed } from '../draft.js';

/** Each stretch of lines that was cut for one reason. `isShown` tells the lines that are in the post. */
export function collectTrimmed(lines: Line[], isShown: (line: Line) => boolean): Trimmed[] {
  const stretches: (Omit<Trimmed, 'html'> & { lines: Line[] })[] = [];
  let where: Trimmed['where'] = 'before';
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
  return stretches
    .filter((stretch) => stretch.lines.some((line) => line.text))
    .map(({ reason, where, lines }) => ({ reason, html: linesToHtml(lines), where }));
}
