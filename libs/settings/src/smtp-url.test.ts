import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkSettings } from './load-settings.js';
import { parseSmtpUrl } from './smtp-url.js';

it.each([
  ['smtps://ana@example.org:p@ss/w ord#1?@mail.example.org', { user: 'ana@example.org', password: 'p@ss/w ord#1?' }],
  ['smtp://ana:100%:sure@mail.example.org/', { password: '100%:sure', port: 587, implicitTls: false }],
  ['SMTPS://Mail.Example.org', { host: 'mail.example.org', port: 465, implicitTls: true, user: '' }],
  ['smtp://mail.example.org:465', { implicitTls: true }],
  ['smtp://OFFICE\\ana:a@[::1]:25?auth=ntlm&timeout=5', { host: '::1', mechanism: 'NTLM', timeoutMs: 5000 }],
  ['sendmail:', { kind: 'sendmail', program: undefined }],
  ['sendmail:///usr/bin/msmtp', { program: '/usr/bin/msmtp' }],
])('reads %s', (url, expected) => {
  expect(parseSmtpUrl(url)).toMatchObject(expected);
});

it('reads any password when it is escaped, and as typed when it has no %', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.string({ unit: 'grapheme' })), (password) => {
      for (const written of [encodeURIComponent(password), ...(password.includes('%') ? [] : [password])]) {
        expect(parseSmtpUrl(`smtp://ana:${written}@example.org?connections=2`)).toMatchObject({
          password,
          host: 'example.org',
          connections: 2,
        });
      }
    }),
  );
});

it.each([
  ['localhost', false],
  ['127.0.0.2', false],
  ['[::1]', false],
  ['localhost?tls=required', true],
  ['mailpit:1025?tls=off', false],
  ['mail.example.org', true],
  ['192.0.2.1', true],
  ['127.0.0.1.example.org', true],
  ['localhost:a@example.org', true],
])('knows whether %s needs verified TLS', (host, strictTls) => {
  expect(parseSmtpUrl(`smtp://${host}`)).toMatchObject({ strictTls });
});

it.each([
  ['imaps://ana:hunter2@example.org', 'must look like'],
  ['smtp://ana:hunter2', 'must look like'],
  ['smtp://ana:hunter2@example.org:99999', 'port to be from 1'],
  ['smtp://ana:hunter2@example.org?auth=kerberos', 'name one of DIGEST-MD5'],
  ['smtp://example.org?auth=plain', 'no user'],
  ['smtp://ana:hunter2@example.org?tls=off', 'password in the clear'],
  ['smtps://example.org?tls=off', 'cannot have tls=off'],
  ['smtp://example.org?tls=maybe', 'tls=required or tls=off'],
  ['smtp://ana:hunter2@example.org?ehlo=a%0D%0AQUIT', 'host name as ehlo'],
  ['smtp://ana:hunter2@example.org?timeout=soon', 'in seconds'],
  ['smtp://ana:hunter2@example.org?secure=false', 'it takes auth'],
])('refuses %s at start, without showing the password', (url, words) => {
  const check = () => checkSettings('up', { SMTP_URL: url });
  expect(check).toThrow(new RegExp(`SMTP_URL: .*${words}`));
  expect(check).not.toThrow('hunter2');
});

it('refuses at start a key that could not sign, and a sender that is no address', () => {
  const check = () => checkSettings('up', { MAILROLL_DKIM_KEY: 'key.pem', MAILROLL_MAIL_FROM: 'My blog' });
  expect(check).toThrow(/MAILROLL_MAIL_FROM: must look like.*MAILROLL_DKIM_KEY: must be an RSA/s);
});
