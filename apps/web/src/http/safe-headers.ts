import type { FastifyInstance } from 'fastify';

/** Review links and a private blog's feeds have their secret in the URL, so no reply lets a `Referer` be sent. */
export function setSafeHeaders(server: FastifyInstance): void {
  server.addHook('onRequest', (_request, reply, done) => {
    reply.header('referrer-policy', 'no-referrer').header('x-content-type-options', 'nosniff');
    done();
  });
}
