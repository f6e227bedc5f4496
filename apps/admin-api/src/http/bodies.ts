import type { FastifyInstance } from 'fastify';

/** JSON, where an empty body is none, and raw mails, which stay a stream. */
export function acceptBodies(server: FastifyInstance): void {
  const parseJson = server.getDefaultJsonParser('error', 'error');
  server.removeAllContentTypeParsers();
  server.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, text, done) =>
    text === '' ? done(null, undefined) : parseJson(request, text, done),
  );
  server.addContentTypeParser('message/rfc822', (_request, stream, done) => done(null, stream));
}
