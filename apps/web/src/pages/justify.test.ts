import fc from 'fast-check';
import { expect, it } from 'vitest';
import { justify } from './justify.js';

const rowsOf = (aspects: number[], rowAspect: number) => justify(aspects, rowAspect).map(({ row }) => row);

it('keeps the order, fills each row and gives its photos one height', () => {
  const aspect = fc.double({ min: 0.4, max: 12, noNaN: true });
  fc.assert(
    fc.property(fc.array(aspect, { maxLength: 40 }), fc.constantFrom(1.1, 2.7), (aspects, rowAspect) => {
      const places = justify(aspects, rowAspect).map((place, index) => ({ ...place, aspect: aspects[index]! }));
      expect(places).toHaveLength(aspects.length);
      for (const [index, place] of places.entries()) {
        const row = places.filter((other) => other.row === place.row);
        expect([0, 1]).toContain(place.row - (places[index - 1]?.row ?? 0));
        expect(row).toHaveLength(place.rowSize);
        expect(row.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
        expect(place.share / place.aspect).toBeCloseTo(row[0]!.share / row[0]!.aspect);
      }
    }),
  );
});

it('gives a panorama a row of its own', () => {
  expect(rowsOf([1.5, 1.5, 5, 1.5, 1.5], 2.7)).toEqual([0, 0, 1, 2, 2]);
});

it('leaves no portrait alone at the end of a wide gallery', () => {
  expect(rowsOf([1.33, 1.33, 0.75], 2.7)).toEqual([0, 0, 0]);
});

it('pairs portraits on a phone, and gives a landscape the whole width', () => {
  expect(rowsOf([0.75, 0.75, 1.33, 1.33], 1.1)).toEqual([0, 0, 1, 2]);
});

it('gives a photo the share of its row that it needs', () => {
  const aspects = [0.75, 1.5, 0.5, 1.5, 1.5];
  expect(justify(aspects, 3.2)[2]!.share).toBeLessThan(0.2);
  expect(justify(aspects, 3.2, [0, 0, 0.45])[2]!.share).toBeGreaterThanOrEqual(0.45);
});
