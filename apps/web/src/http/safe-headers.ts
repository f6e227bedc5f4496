import type { FastifyReply } from 'fastify';

/** Review links and a private blog's feeds have their secret in the URL, so no reply lets a `Referer` be sent. */
export function withSafeHeaders(reply: FastifyReply): FastifyReply {
  return reply.header('referrer-policy', 'no-referrer').header('x-content-type-options', 'nosniff');
}
