import fc from 'fast-check';
import { expect, it } from 'vitest';
import { distinctTags, tagSlug } from './tags.js';

it.each([
  ['travel', ['Travel', 'TRAVEL', 'ｔｒａｖｅｌ', 'travel!', '#travel']],
  ['old-town', ['Old Town', 'old_town', 'old+town', 'old & town']],
  ['café', ['Café', 'cafe\u0301', 'CAFÉ']],
  ['strasse', ['Straße', 'STRASSE', 'STRAẞE']],
  ['anas', ["Ana's", 'Ana’s']],
  ['οδοσ', ['ΟΔΟΣ', 'οδός']],
  ['istanbul', ['İstanbul']],
  ['елка', ['Ёлка']],
  ['שלום', ['שָׁלוֹם']],
  ['c-plus-plus', ['C++', 'c＋＋']],
  ['c-sharp', ['C#', 'C♯']],
  ['dot-net', ['.NET']],
  ['👍', ['👍🏽', '👍\ufe0f']],
])('gives the slug %s to each of its spellings', (slug, names) => {
  expect(names.map(tagSlug)).toEqual(names.map(() => slug));
});

it('tells tags apart by their accents, signs and emoji', () => {
  const names = 'C|C++|C#|año|ano|мой|мои|かき|かぎ|A|A+|18|18+|B|B♭|NET|.NET|🐈|🐕|love ❤️|love 💔|5 €|5 $|?|!'.split(
    '|',
  );
  expect(distinctTags(names)).toEqual(names);
  expect(distinctTags(['Old town', 'old-town', 'Año', 'AÑO'])).toEqual(['Old town', 'Año']);
});

it('makes a slug that is its own slug, whatever the normal form, and can name a folder', () => {
  const awkward = fc.constantFrom(...'+#.-/\\ ßİéеЁΣ猫ﷺa1\u0301\u0308\u200d🐈');
  const names = fc.oneof(
    fc.string({ unit: 'grapheme', maxLength: 60, size: 'max' }),
    fc.string({ unit: awkward, maxLength: 60, size: 'max' }),
  );
  fc.assert(
    fc.property(names, (name) => {
      const slug = tagSlug(name);
      expect([tagSlug(slug), tagSlug(slug.normalize('NFD'))]).toEqual([slug, slug]);
      expect(slug).toMatch(/^[^\s\p{Cc}<>:"/\\|?*#%.]+$/u);
      expect(Buffer.byteLength(slug)).toBeLessThanOrEqual(200);
    }),
    { numRuns: 1000 },
  );
});
