import fc from 'fast-check';
import { expect, it } from 'vitest';
import { recipeVersion } from './recipe.js';
import { largestSize, smallerSizes } from './sizes.js';

const side = fc.integer({ min: 1, max: 65_000 });

it('never enlarges or distorts, gives each size a width of its own, and ends with a size small enough for a mail', () => {
  fc.assert(
    fc.property(side, side, fc.integer({ min: 640, max: 8192 }), (width, height, edge) => {
      const largest = largestSize({ width, height }, edge);
      const sizes = [largest, ...smallerSizes(largest)];
      for (const size of sizes) {
        expect(size.width <= width && size.height <= height).toBe(true);
        expect(Math.abs(size.width * height - size.height * width)).toBeLessThanOrEqual(1.5 * (width + height));
      }
      expect(new Set(sizes.map((size) => size.width)).size).toBe(sizes.length);
      const smallest = sizes.at(-1)!;
      expect(smallest.width * smallest.height).toBeLessThan(270_000);
    }),
  );
});

it('sizes a panorama by its height', () => {
  expect(largestSize({ width: 16_000, height: 3600 }, 2048)).toEqual({ width: 5689, height: 1280 });
});

it('has another version for each change that alters a rendition', () => {
  const recipe = { size: 2048, quality: 82 };
  const plain = { turns: 0, keepLocation: false } as const;
  const versions = [
    recipeVersion(recipe, plain),
    recipeVersion({ ...recipe, size: 1600 }, plain),
    recipeVersion({ ...recipe, quality: 70 }, plain),
    recipeVersion(recipe, { ...plain, turns: 1 }),
    recipeVersion(recipe, { ...plain, keepLocation: true }),
  ];
  expect(new Set(versions).size).toBe(5);
});
