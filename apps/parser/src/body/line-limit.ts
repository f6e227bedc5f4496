import { refuse } from '#libs/mime';

/** Lines, and changes of formatting within them. Each is an object, so bytes alone do not bound the memory. */
export const MOST_PIECES = 100_000;

/** One for each mail, shared by all its texts. */
export class PieceCounter {
  private count = 0;

  add(pieces = 1): void {
    if ((this.count += pieces) <= MOST_PIECES) return;
    const limit = MOST_PIECES.toLocaleString('en');
    refuse(`Its text has more than the limit of ${limit} lines and formatted passages. Attach long texts as files.`);
  }
}
