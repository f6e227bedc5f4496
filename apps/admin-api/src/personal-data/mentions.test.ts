import { describe, expect, it } from 'vitest';
import { mail } from '#test/mail';
import { mentionPattern, readingsOf } from './mentions.js';

const pattern = mentionPattern(['ana@example.org', '+4915.1@mms.example.org']);
const isNamedIn = (raw: Buffer) => readingsOf(raw).some((text) => new RegExp(pattern, 'i').test(text));

describe('a mention of a person', () => {
  it.each([
    'ANA@example.org',
    'To ana+phone@example.org.',
    "'ana@example.org'",
    '"a\\nana@example.org"',
    '<+4915.1@mms.example.org>',
  ])('is found in %s', (text) => expect(text).toMatch(new RegExp(pattern, 'i')));

  it.each([
    'diana@example.org',
    'j.ana@example.org',
    "o'ana@example.org",
    'ben+ana@example.org',
    'ana@example.org.uk',
    'ana@example.organic',
    '+4915x1@mms.example.org',
  ])('is not found in %s', (text) => expect(text).not.toMatch(new RegExp(pattern, 'i')));

  it.each(['base64', 'quoted-printable'] as const)('is found in %s wherever a line breaks', async (textEncoding) => {
    for (let length = 0; length < 80; length++) {
      const saying = (address: string) =>
        mail({ from: 'ben@example.com', text: `é${'-'.repeat(length)}(${address})${'-'.repeat(80)}`, textEncoding });
      expect(isNamedIn(await saying('ana@example.org')), `after ${length}`).toBe(true);
      expect(isNamedIn(await saying('ina@example.org')), `after ${length}`).toBe(false);
    }
  });
});
