import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseHeaders } from '#libs/mime';
import { MailHash } from './mail-hash.js';

const HEAD = 'From: ana@example.org\nMessage-ID: <1@example.org>\nSubject: Lisbon\n';

function hashOf(body: string, cuts: number[] = [], head = HEAD): string {
  const hash = new MailHash(parseHeaders(Buffer.from(head)));
  const bytes = Buffer.from(body, 'latin1');
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  ends.forEach((end, index) => hash.addBody(bytes.subarray(ends[index - 1] ?? 0, end)));
  return hash.digest();
}

const textOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40 });
const cuts = fc.array(fc.nat());

it('is the hash of the body with CRLF line ends and no blank tail, however it is cut into chunks', () => {
  const body = textOf('a', 'long words', '\r\n', '\r\n', '\r\n', '\r', '\n', '\t', '\0', '\x0e', '\x8d', '\xff');
  fc.assert(
    fc.property(body, cuts, (text, at) => {
      const plain = text.replace(/[\r\n]+$/, '').replace(/\r*\n|\r/g, '\r\n');
      const expected = createHash('sha256').update('["ana@example.org","<1@example.org>","Lisbon"]');
      expect(hashOf(text, at)).toBe(expected.update(plain, 'latin1').digest('hex'));
    }),
    { numRuns: 2000 },
  );
});

it('is the same for any kind of line end and any padding', () => {
  const lineEnd = fc.constantFrom('\r\n', '\r', '\r\r\n');
  fc.assert(
    fc.property(fc.array(textOf('a', ' ', '.')), lineEnd, fc.nat(3), cuts, (lines, end, padding, at) => {
      expect(hashOf(lines.join(end) + end.repeat(padding), at)).toBe(hashOf(lines.join('\n')));
    }),
  );
});

it('ignores the headers that servers add', () => {
  expect(hashOf('Hello', [], `Received: by mx\r\n${HEAD.replace('ana@', 'ANA@')}`)).toBe(hashOf('Hello'));
});

it('tells mails apart by sender, Message-ID, subject and body', () => {
  const heads = [HEAD, HEAD.replace('ana', 'bo'), HEAD.replace('<1', '<2'), HEAD.replace('Lisbon', 'Porto')];
  const hashes = [
    ...heads.map((head) => hashOf('a\nb', [], head)),
    ...['ab', 'a\n\nb', '\na\nb'].map((body) => hashOf(body)),
  ];
  expect(new Set(hashes).size).toBe(7);
});
