import { refuse } from '#libs/mime';

/** Lines, and whatever divides one. Each becomes an object, so bytes alone do not bound the memory. */
const MOST_PIECES = 100_000;
/** Where a link, a placeholder, a directive or a token may begin. */
const MARK = /[[\ufffc]|# ?img|:(?:start|end|excerpt|\/\/)|www\.|mr[kl]_/gi;

/** One for each mail, shared by all its texts. */
export class PieceCounter {
  private count = 0;

  add(pieces = 1): void {
    if ((this.count += pieces) <= MOST_PIECES) return;
    const limit = MOST_PIECES.toLocaleString('en');
    refuse(
      `Its text has more than the limit of ${limit} lines, links and formatted passages. Attach long texts as files.`,
    );
  }

  addMarksIn(text: string): void {
    for (const _ of text.matchAll(MARK)) this.add();
  }
}
