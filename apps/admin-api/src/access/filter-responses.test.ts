import { Readable } from 'node:stream';
import fc from 'fast-check';
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import { setCaller } from './caller.js';
import { maskInboxSecrets } from '#libs/tokens';
import { containsOtherBlogsRow, filterResponses } from './filter-responses.js';

it('notices a list that ignored its blog filter', () => {
  expect(containsOtherBlogsRow({ items: [{ blogId: 'a' }, { blogId: 'b' }] }, 'a')).toBe(true);
  expect(containsOtherBlogsRow({ items: [{ blogId: 'a' }, {}] }, 'a')).toBe(false);
});

it('masks the secret address in JSON, wherever a mail client broke it', () => {
  const digits = '0123456789abcdef'.repeat(2);
  fc.assert(
    fc.property(fc.nat(31), fc.constantFrom('', '\r\n> ', '<br>', '</p><p>&gt; ', '\u200b'), (at, gap) => {
      const html = `To: post-${digits.slice(0, at)}${gap}${digits.slice(at)}@example.org`;
      expect(JSON.parse(maskInboxSecrets(JSON.stringify(html)))).toBe(`To: post-${'x'.repeat(32)}@example.org`);
    }),
  );
});

it.each([
  ['/api/v1/a-later-download', true, 500],
  ['/api/v1/a-later-download', false, 200],
  ['/console/photos/:id', true, 200],
])('screens the bytes of %s for a token with readOnly %s: %i', async (path, readOnly, status) => {
  const server = Fastify();
  server.addHook('onRequest', async (request) =>
    setCaller(request, { tokenId: null, who: 'Ana', readOnly, blog: null }),
  );
  filterResponses(server);
  server.get(path, (_request, reply) => reply.send(Readable.from(['As it came'])));
  const { statusCode, body } = await server.inject(path);
  expect([statusCode, body === 'As it came']).toEqual([status, status === 200]);
});
