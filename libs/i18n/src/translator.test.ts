import { expect, it } from 'vitest';
import { catalogueLanguage, message, PSEUDO_LANGUAGE, translatorFor } from './index.js';

const NEW_YEARS_EVE = new Date('2026-12-31T23:30:00Z');

it.each([
  ['de-AT', 'de'],
  ['zh-TW', 'zh-Hant'],
  ['zh-CN', 'zh'],
  ['pt-BR', 'pt'],
  ['iw', 'he'],
  ['sv', 'en'],
])('serves %s from the catalogue %s', (tag, language) => {
  expect(catalogueLanguage(tag)).toBe(language);
});

it('words a code and a message alike', () => {
  const t = translatorFor('de');
  expect([t('blog.archive'), t(message('blog.archive'))]).toEqual(['Archiv', 'Archiv']);
});

it('says which language and direction its words are in, also where the catalogue lacks the one asked for', () => {
  expect({ ...translatorFor('ar') }).toMatchObject({ language: 'ar', direction: 'rtl' });
  expect({ ...translatorFor('fa') }).toMatchObject({ language: 'en', direction: 'ltr' });
});

it('writes dates on the given clock, and sizes and lists in the language', () => {
  expect(translatorFor('en').dateTime(NEW_YEARS_EVE)).toBe('31 December 2026 at 23:30');
  const t = translatorFor('de', 'Europe/Berlin');
  expect(t.date(NEW_YEARS_EVE)).toBe('1. Januar 2027');
  expect([0, 1500, 2_400_000, 25e9].map((bytes) => t.size(bytes).replace(/\s/, ' '))).toEqual([
    '0 kB',
    '1,5 kB',
    '2,4 MB',
    '25 GB',
  ]);
  expect(t.list(['a', 'b', 'c'])).toBe('a, b und c');
});

it('leaves no ASCII word in the pseudo-language', () => {
  const t = translatorFor(PSEUDO_LANGUAGE);
  expect(t('blog.archive').normalize('NFKC')).toBe('Archive');
  expect(t('blog.archive') + t.dateTime(NEW_YEARS_EVE)).not.toMatch(/[a-z]/i);
});
