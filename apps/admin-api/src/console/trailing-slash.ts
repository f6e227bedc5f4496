import type { FastifyInstance } from 'fastify';

/** A hook, since the router would take `/console/traces/` for a trace with an empty id. */
export function redirectTrailingSlash(server: FastifyInstance): void {
  server.addHook('onRequest', async ({ method, url }, reply) => {
    const [, path, query = ''] = /^(\/console(?:\/[\w-]+)*)\/(\?.*)?$/.exec(url) ?? [];
    return path && method === 'GET' ? reply.redirect(path + query, 303) : undefined;
  });
}
