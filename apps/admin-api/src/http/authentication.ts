import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance } from 'fastify';
import type { Settings } from '#libs/settings';
import { sendProblem } from './problems.js';

/** A hook and not a guard, so that it answers before a body is read, and for unknown routes too. */
export function requireToken(server: FastifyInstance, { adminToken }: Settings): void {
  server.addHook('onRequest', (request, reply, next) => {
    // The matched route, since a URL can spell the same path in many ways.
    if (!(request.routeOptions.url ?? request.url).startsWith('/api/v1')) return next();
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (given && adminToken && timingSafeEqual(digest(given), digest(adminToken))) return next();
    const detail = given ? 'This token is not valid.' : 'Send the admin token as `Authorization: Bearer TOKEN`.';
    sendProblem(reply.header('www-authenticate', 'Bearer'), { status: 401, detail });
  });
}

function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
