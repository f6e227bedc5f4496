import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chunked } from '#test/drafts';
import { decodeBase64 } from './base64.js';

const size = fc.integer({ min: 1, max: 90 });

it('gives the same bytes however the lines and the chunks are cut', async () => {
  const between = fc.constantFrom('\r\n', '\n', ' \r\n', '!\n', '\xe9\n');
  await fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 400, size: 'max' }),
      size,
      size,
      between,
      async (bytes, width, chunk, end) => {
        const text = Buffer.from(bytes)
          .toString('base64')
          .replace(new RegExp(`.{${width}}`, 'g'), `$&${end}`);
        expect(await buffer(decodeBase64(chunked(Buffer.from(text, 'latin1'), chunk)))).toEqual(Buffer.from(bytes));
      },
    ),
  );
});

it('reads on after padding, for mailers that encode each line by itself', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.uint8Array()), size, async (pieces, chunk) => {
      const text = pieces.map((piece) => Buffer.from(piece).toString('base64')).join('\r\n');
      expect(await buffer(decodeBase64(chunked(text, chunk)))).toEqual(Buffer.concat(pieces));
    }),
  );
});
