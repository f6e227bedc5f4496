import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LANGUAGES } from '#libs/i18n';
import { browserLanguage } from './browser-language.js';

it.each([
  ['de-AT,de;q=0.9,en;q=0.8', 'de'],
  ['sv-SE, sv;q=0.9, fr;q=0.8', 'fr'],
  ['en-US,de;q=0.5', 'en'],
  ['zh-TW', 'zh-Hant'],
  ['es-419', 'es'],
  ['*', 'en'],
  [undefined, 'en'],
])('answers %s in %s', (header, language) => expect(browserLanguage(header)).toBe(language));

it('finds a language for any header', () => {
  const header = fc.oneof(fc.string(), fc.stringMatching(/^[a-zA-Z,;-]{0,16}$/));
  fc.assert(fc.property(header, (text) => void expect(LANGUAGES).toContain(browserLanguage(text))));
});
