import { generateKeyPairSync } from 'node:crypto';
import { Readable } from 'node:stream';
import { dkimSign } from 'mailauth/lib/dkim/sign.js';
import { expect, it, onTestFinished, vi } from 'vitest';
import { inEnglish } from '#libs/i18n';
import { parseHeaders } from '#libs/mime';
import { chunked } from '#test/drafts';
import { authenticateMail } from './index.js';

const now = new Date('2026-05-10T12:00:00Z');
const keys = generateKeyPairSync('rsa', { modulusLength: 1024 });
const privateKey = keys.privateKey.export({ type: 'pkcs8', format: 'pem' });
const record = ['v=DKIM1; k=rsa; ', `p=${keys.publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}`];

function mail(changes = {}) {
  const headers = { From: 'Aña <ana@example.org>', To: 'me+blog@example.net', Subject: 'Olá', Date: now.toUTCString() };
  const lines = Object.entries({ ...headers, ...changes }).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${lines.join('')}\r\nHello\r\n`;
}

async function sign(text, { headerList, ...signature } = {}) {
  const signatureData = [{ signingDomain: 'example.org', selector: 'one', privateKey, ...signature }];
  return (await dkimSign(text, { headerList, signTime: now, signatureData })).signatures + text;
}

async function authenticate(text, changes = {}) {
  const { summary, ...verdict } = await authenticateMail({
    headers: parseHeaders(Buffer.from(text)),
    raw: async () => Readable.from([Buffer.from(text)]),
    providerHost: null,
    ownAddresses: ['me+blog@example.net'],
    now,
    resolver: async () => [['v=spf1 -all'], record],
    ...changes,
  });
  return { ...verdict, summary: inEnglish(summary) };
}

const unverified = (words) => ({
  verdict: 'unverified',
  maySkipReview: false,
  summary: expect.stringContaining(words),
});

it.each([
  ['as sent', () => sign(mail())],
  ['with Unix line ends', async () => (await sign(mail())).replaceAll('\r\n', '\n')],
  ['from a pipe', async () => `From ana@example.org Sun May 10 12:00:00 2026\n${await sign(mail())}`],
  ['from a subdomain', () => sign(mail({ From: 'ana@home.example.org' }))],
  ['with the blog in Cc', () => sign(mail({ To: 'bo@example.com', Cc: 'ME+Blog@example.net' }))],
  ['from five days ago', () => sign(mail({ Date: 'Tue, 5 May 2026 12:00:00 +0000' }))],
])('lets a signed mail to the blog skip review, %s', async (_case, make) => {
  expect(await authenticate(await make())).toEqual({
    verdict: 'verified',
    summary: 'This mail carries a valid signature of example.org.',
    maySkipReview: true,
  });
});

it.each([
  ['is to someone else', () => sign(mail({ To: 'eve@example.com' }))],
  ['is to the mailbox but not its posting address', () => sign(mail({ To: 'me@example.net' }))],
  [
    'had the blog added afterwards',
    async () => `Cc: me+blog@example.net\r\n${await sign(mail({ To: 'e@example.com' }))}`,
  ],
  ['is older than five days', () => sign(mail({ Date: 'Tue, 5 May 2026 11:59:00 +0000' }))],
  ['is dated next year', () => sign(mail({ Date: 'Mon, 10 May 2027 12:00:00 +0000' }))],
  ['leaves To unsigned', () => sign(mail(), { headerList: 'from:subject:date' })],
  ['leaves Date unsigned', () => sign(mail(), { headerList: 'from:to:subject' })],
  ['leaves Subject unsigned', () => sign(mail(), { headerList: 'from:to:date' })],
])('verifies but reviews a signed mail that %s', async (_case, make) => {
  expect(await authenticate(await make())).toMatchObject({ verdict: 'verified', maySkipReview: false });
});

it.each([
  ['a changed text', async () => (await sign(mail())).replace('Hello', 'Hullo'), 'does not check out'],
  ['a changed subject', async () => (await sign(mail())).replace('Olá', 'Hi'), 'does not check out'],
  ['an unsigned From', () => sign(mail(), { headerList: 'to:subject:date' }), 'does not check out'],
  ['a signature of nonsense', async () => `DKIM-Signature: ;;=;\r\n${mail()}`, 'does not check out'],
  ["another domain's signature", () => sign(mail(), { signingDomain: 'example.com' }), 'not by the sender’s domain'],
  ['a length limit', async () => `${await sign(mail(), { maxBodyLength: 7 })}Added\r\n`, 'added to'],
  [
    'words slipped into its subject',
    async () => (await sign(mail())).replace('Olá\r\n', 'Olá\r\n=?utf-8?q?_more?=\r\n'),
    'does not check out',
  ],
  [
    'another text hidden among its headers',
    async () => (await sign(mail())).replace('\r\n\r\n', '\r\nX-Note: a\r\rMy own text\r\n\r\n'),
    'does not check out',
  ],
  ['SHA-1', () => sign(mail(), { algorithm: 'rsa-sha1' }), 'forged'],
  ['a second subject', async () => `Subject: Mine\r\n${await sign(mail())}`, 'more than one subject'],
  ['a second sender', async () => `From: bo@example.org\r\n${await sign(mail())}`, 'one sender'],
])('does not verify a mail with %s', async (_case, make, words) => {
  expect(await authenticate(await make())).toEqual(unverified(words));
});

it("is not fooled by a sound signature of a stranger's beside an unsound one of the sender's", async () => {
  const both = await sign(await sign(mail(), { maxBodyLength: 7 }), { signingDomain: 'example.com' });
  expect(await authenticate(both)).toEqual(unverified('not by the sender’s domain'));
});

it('neither looks anything up nor opens the mail when it is unsigned', async () => {
  const [raw, resolver] = [vi.fn(), vi.fn()];
  expect(await authenticate(mail(), { raw, resolver })).toEqual(unverified('not signed'));
  expect(raw).not.toHaveBeenCalled();
  expect(resolver).not.toHaveBeenCalled();
});

it('looks up only a few keys, however many signatures there are', async () => {
  const signature = (await sign(mail())).replace(mail(), '');
  const resolver = vi.fn(async () => [record]);
  await authenticate(signature.repeat(200) + mail(), { resolver });
  expect(resolver).toHaveBeenCalledTimes(5);
  expect(resolver).toHaveBeenCalledWith('one._domainkey.example.org');
});

it.each([
  ['long headers', (signed) => `X-Pad: ${'x'.repeat(200_000)}\r\n${signed}`],
  ['thousands of folded lines', (signed) => `X-Pad: x${'\r\n x'.repeat(5000)}\r\n${signed}`],
  ['a padded signature', (signed) => signed.replace('v=1;', `v=1;${' '.repeat(5000)}`)],
  ['endless blank lines', (signed) => signed + ' \r\n'.repeat(200_000)],
  ['an endless line', (signed) => signed + ' '.repeat(300_000) + '\r\n'],
])('spends nothing on the signature of a mail with %s', async (_case, pad) => {
  const padded = pad(await sign(mail()));
  const raw = async () => Readable.from(chunked(padded, 16_384));
  expect(await authenticate(padded, { raw })).toEqual(unverified('does not check out'));
});

it('leaves a mail unverified when DNS fails', async () => {
  const resolver = () => Promise.reject(Object.assign(new Error('down'), { code: 'ESERVFAIL' }));
  expect(await authenticate(await sign(mail()), { resolver })).toEqual(unverified('could not be looked up'));
});

it('stops waiting for DNS', async () => {
  const signed = await sign(await sign(mail()));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const resolver = vi.fn(() => new Promise(() => setImmediate(() => vi.advanceTimersByTime(8000))));
  expect(await authenticate(signed, { resolver })).toEqual(unverified('could not be looked up'));
  expect(resolver).toHaveBeenCalledOnce();
});

it('gives no verdict when storage fails half-way', async () => {
  const signed = await sign(mail());
  async function* failing() {
    yield Buffer.from(signed.slice(0, -3));
    await new Promise(setImmediate);
    throw new Error('Storage is down');
  }
  await expect(authenticate(signed, { raw: async () => Readable.from(failing()) })).rejects.toThrow('Storage is down');
});
