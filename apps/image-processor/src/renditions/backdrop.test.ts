import { expect, it } from 'vitest';
import { chooseBackdrop } from './backdrop.js';

const [black, grey, white] = [0, 128, 255].map((value) => [value, value, value, 255]);

it.each([
  ['black ink', [black, [255, 255, 255, 0]], 'light'],
  ['grey ink', [grey, [0, 0, 0, 0]], 'light'],
  ['white ink', [white, [0, 0, 0, 0]], 'dark'],
  ['both', [white, black], 'neutral'],
])('finds a ground for %s, whatever colour the unseen pixels have', (_, pixels, backdrop) => {
  expect(chooseBackdrop({ data: Buffer.from(pixels.flat()) })).toBe(backdrop);
});
