import type { Backdrop } from '#libs/rendering';
import type { Pixels } from '../pictures/pixels.js';

/** Ink of a luma past these is lost on white, or on black. */
const [PALE, DARK] = [200, 70];
/** Of all the ink. Less than this is a highlight or a speck. */
const MAX_LOST_SHARE = 0.02;

/** The ground on which all of an RGBA picture's ink can be seen. */
export function chooseBackdrop({ data }: Pick<Pixels, 'data'>): Backdrop {
  let [ink, pale, dark] = [0, 0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const luma = 0.2126 * data[at]! + 0.7152 * data[at + 1]! + 0.0722 * data[at + 2]!;
    const alpha = data[at + 3]!;
    ink += alpha;
    if (luma > PALE) pale += alpha;
    if (luma < DARK) dark += alpha;
  }
  if (pale <= ink * MAX_LOST_SHARE) return 'light';
  return dark <= ink * MAX_LOST_SHARE ? 'dark' : 'neutral';
}
