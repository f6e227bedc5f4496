import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  inEnglish,
  joinMessages,
  leadingCode,
  message,
  PSEUDO_LANGUAGE,
  readMessage,
  storedCode,
  storedEnglish,
  storeMessage,
  translatorFor,
  withDetail,
} from './index.js';

const stranger = (address) => message('turnedAway.stranger', { address });
const STORED = storeMessage(stranger('eve@example.org'));
const SENTENCE = 'eve@example.org is not an allowed sender of this blog.';
const awkward = fc.string({ unit: fc.constantFrom(STORED, '\u2063', '{', '}', '"', "'", '<b>', '\n', 'é', '{text}') });

it('keeps the code, and starts with the English words for a release that knows no codes', () => {
  expect(readMessage(STORED)).toEqual(stranger('eve@example.org'));
  expect(storedEnglish(STORED)).toBe(SENTENCE);
  expect(STORED.indexOf(SENTENCE)).toBe(1);
  expect(STORED).toContain(storedCode('turnedAway.stranger'));
});

it.each(['de', PSEUDO_LANGUAGE])('shows a sentence of 0.1.0 as it is, in %s', (language) => {
  const sentence = 'It is {not} a <b>photo</b>. {"code":"blog.archive"}';
  expect([translatorFor(language)(readMessage(sentence)), storedEnglish(sentence)]).toEqual([sentence, sentence]);
});

it('never takes a text for a code, alone or as a value', () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const shown = text.replaceAll('\u2063', '');
      expect(readMessage(storeMessage(text))).toEqual(message('reason.verbatim', { text: shown }));
      const stored = storeMessage(stranger(text));
      expect(readMessage(stored)).toEqual(stranger(shown.slice(0, 1000)));
      expect(storedEnglish(stored)).toBe(inEnglish(readMessage(stored)));
    }),
  );
});

it.each([
  ['an unknown code', '{"code":"later.reason"}'],
  ['an unknown code among the values', '{"code":"reason.verbatim","values":{"text":{"code":"later.reason"}}}'],
  ['other values for a known code', '{"code":"turnedAway.stranger","values":{"who":"eve"}}'],
  ['no JSON', '{code}'],
])('shows the English words where a later release wrote %s', (_, json) => {
  expect(translatorFor('de')(readMessage(`\u2063Words of a later release.\u2063${json}`))).toBe(
    'Words of a later release.',
  );
});

it('bounds and cleans the values, however deep', () => {
  const marks = Array(500).fill(`secret\0\ud800${'x'.repeat(5000)}`);
  const long = joinMessages(message('mailRefusal.empty'), message('remark.noPhotoForMarks', { marks }));
  const stored = storeMessage(long, (text) => text.replace('secret', '…'));
  expect(stored.length).toBeLessThan(61_000);
  expect(stored).not.toMatch(/secret|\0|\\u0000|\\ud800/);
  expect(leadingCode(readMessage(stored))).toBe('mailRefusal.empty');
});

it('gives the owner a cause with its detail, and the API the detail alone', () => {
  const stored = storeMessage(withDetail('cause.mailboxLogin', 'It said “NO”.'));
  expect(inEnglish(readMessage(stored))).toBe('The mailbox’s server refused the login. Details: It said “NO”.');
  expect(storedEnglish(stored)).toBe('It said “NO”.');
});
