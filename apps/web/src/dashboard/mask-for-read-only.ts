import type { FastifyInstance } from 'fastify';
import { maskInboxSecrets } from '#libs/tokens';
import { visitorOf } from './access.js';

/** A subject, a title or a server's words can quote the secret posting address, with which one can do more than read. */
export function maskForReadOnlySessions(server: FastifyInstance): void {
  server.addHook('onSend', (request, reply, payload, done) => {
    const masks =
      visitorOf(request)?.session.readOnly && String(reply.getHeader('content-type')).startsWith('text/html');
    done(null, masks && Buffer.isBuffer(payload) ? maskInboxSecrets(payload.toString()) : payload);
  });
}
