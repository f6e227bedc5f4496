import { expect, it } from 'vitest';
import { addressesAtHostOf, addressesHintedAt } from './identity.js';

it.each([
  ['ana', 'imap.example.org', [], ['ana@imap.example.org', 'ana@example.org']],
  ['OFFICE\\Ana', 'example.org', [], ['ana@example.org']],
  ['ana', '192.0.2.1', [], []],
  ['ana', 'localhost', ['ben@example.org', 'ana+shop@example.net', 'ana@example.com'], ['ana@example.net']],
  ['ana', 'localhost', ['anabel@example.org'], []],
])('guesses the address of the login %s at %s from the recipients %j', (username, host, recipients, expected) => {
  expect([...addressesHintedAt({ username }, { recipients }), ...addressesAtHostOf({ host, username })]).toEqual(
    expected,
  );
});

it('takes the address that a mail was delivered to for that of a login which tells nothing', () => {
  const clues = { deliveredTo: 'ana+shop@example.org', recipients: ['ben@example.org'] };
  expect(addressesHintedAt({ username: 'u1234' }, clues)).toEqual(['ana@example.org']);
});
