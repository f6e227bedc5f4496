import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkSettings } from './load-settings.js';
import { formatMailboxUrl, parseMailboxUrl } from './mailbox-url.js';

it.each([
  [
    'imaps://ana@example.org:p@ss/w ord?#@IMAP.example.org',
    {
      username: 'ana@example.org',
      secret: 'p@ss/w ord?#',
      host: 'imap.example.org',
      port: 993,
      folder: 'INBOX',
      tls: 'required',
    },
  ],
  [
    'imap://ana:100%@[::1]/Photos/Blog/',
    { secret: '100%', host: '::1', port: 143, folder: 'Photos/Blog', tls: 'optional' },
  ],
  ['imap://ana:x@example.org:993/inbox', { implicitTls: true, folder: 'INBOX' }],
  [
    'pop3://ana:x@example.org?auth=apop&after=delete',
    { port: 110, tls: 'required', auth: 'apop', options: { afterStoring: 'delete' } },
  ],
  ['imaps://u17:x@example.org?address=Ana%40example.org', { options: { address: 'ana@example.org' } }],
  ['imaps://ana:1//token@example.org?oauth=google', { auth: 'oauth', oauthProvider: 'google', secret: '1//token' }],
])('reads %s', (url, expected) => {
  expect(parseMailboxUrl(url)).toMatchObject(expected);
});

it('reads back whatever it writes', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aZ@/:?#%& +é.'), minLength: 1 });
  const folder = text.map((name) => `x${name}x`);
  fc.assert(
    fc.property(fc.record({ username: text, secret: text, folder }, { noNullPrototype: true }), (login) => {
      const server = { ...login, protocol: 'imap', host: 'example.org', port: 1143, implicitTls: false } as const;
      expect(parseMailboxUrl(formatMailboxUrl({ ...server, tls: 'off' }))).toMatchObject({ ...server, tls: 'off' });
    }),
  );
});

it.each([
  ['https://ana:hunter2@example.org', 'must look like'],
  ['imaps://ana:hunter2@example.org/Work@home', 'two ways'],
  ['imaps://ana:hunter2%0D%0ADELE@example.org', 'control character'],
  ['imaps://ana:hunter2@example.org:99999', 'port'],
  ['imaps://ana:hunter2@example.org?colour=red', 'unknown option'],
  ['imaps://ana:hunter2@example.org?address=ana', 'address to look like'],
  ['imaps://ana:hunter2@example.org?after=move', 'needs the folder'],
  ['imaps://ana:hunter2@example.org?move-to=inbox', 'folder that it is in'],
  ['pop3s://ana:hunter2@example.org/Photos', 'POP3 has none'],
  ['pop3s://ana:hunter2@example.org?after=mark', 'cannot mark'],
])('refuses %s at start, without showing the password', (url, why) => {
  const check = () => checkSettings('command', { MAILROLL_MAILBOX_URL: url });
  expect(check).toThrow(new RegExp(`MAILROLL_MAILBOX_URL: .*${why}`));
  expect(check).not.toThrow('hunter2');
});
