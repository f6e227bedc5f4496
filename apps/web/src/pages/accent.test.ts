import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contrast, readableAccents } from './accent.js';
import { asset } from './assets.js';

it('measures contrast as WCAG does', () => {
  expect(contrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(contrast('#ffffff', '#767676')).toBeCloseTo(4.54);
});

const SHEETS = ['blog.css', 'look-grid.css', 'look-magazine.css', 'dashboard.css'];

/** Pairs of a light and a dark colour. */
const colours = (sheet: string, ...names: string[]) =>
  names.map((name) => asset(sheet).match(new RegExp(`(?<=--${name}: )#\\w{6}`, 'g'))!);

it.each(SHEETS)('makes any accent readable on every background of %s', (sheet) => {
  fc.assert(
    fc.property(fc.oneof(fc.constantFrom(0, 0xffffff, 0xffff00, 0x0000ff), fc.nat(0xffffff)), (number) => {
      const { light, dark } = readableAccents(`#${number.toString(16).padStart(6, '0')}`);
      for (const [onLight, onDark] of colours(sheet, 'paper', 'panel')) {
        expect(Math.min(contrast(light, onLight!), contrast(dark, onDark!))).toBeGreaterThanOrEqual(4.5);
      }
    }),
  );
});

it.each(SHEETS)('finds the text of %s readable, light and dark', (sheet) => {
  for (const text of colours(sheet, 'ink', 'muted')) {
    for (const ground of colours(sheet, 'paper', 'panel')) {
      for (const scheme of [0, 1]) expect(contrast(text[scheme]!, ground[scheme]!)).toBeGreaterThanOrEqual(4.5);
    }
  }
});
