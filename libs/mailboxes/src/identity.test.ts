import { expect, it } from 'vitest';
import { likelyAddressesOf } from './identity.js';

it.each([
  ['ana', 'imap.example.org', [], ['ana@imap.example.org', 'ana@example.org']],
  ['OFFICE\\Ana', 'example.org', [], ['ana@example.org']],
  ['ana', '192.0.2.1', [], []],
  ['ana', 'localhost', ['ben@example.org', 'ana+shop@example.net', 'ana@example.com'], ['ana@example.net']],
  ['ana', 'localhost', ['anabel@example.org'], []],
])('guesses the address of the login %s at %s from the recipients %j', (username, host, recipients, expected) => {
  expect(likelyAddressesOf({ host, username }, recipients)).toEqual(expected);
});
