import { Readable } from 'node:stream';
import type { FastifyInstance } from 'fastify';
import { hideTokens } from '#libs/notices';
import { maskSecrets } from '#libs/telemetry';
import { maskInboxSecrets } from '#libs/tokens';
import { callerOf } from './caller.js';
import { SIGN_IN_LINKS_PATH } from './scope-rules.js';

/** Bytes cannot be screened, so a read-only token gets none but a post's pictures and published files, and icons. */
const FILE_ROUTES = /\/photos\/:id(\/original|\/renditions\/:name)?$|\/export\/posts\/:id\/blobs\/:key$|\/:slug\/icon$/;

/** They answer with a sign-in link and nothing else, and the link has no more rights than the token. */
const LINK_ROUTES = [`/api/v1${SIGN_IN_LINKS_PATH}`, '/console/posts/:id/open', '/console/blogs/:id/open'];

/** Checks every response for another blog's rows and masks secrets, in case a route let them through. */
export function filterResponses(server: FastifyInstance): void {
  server.addHook('preSerialization', async (request, _reply, payload) => {
    const blog = callerOf(request)?.blog;
    if (blog && containsOtherBlogsRow(payload, blog.id)) {
      throw new Error(`${request.routeOptions.url} answered a limited token with another blog’s row.`);
    }
    return payload;
  });
  server.addHook('onSend', async (request, _reply, payload) => {
    const caller = callerOf(request);
    if (!caller || payload === undefined || payload === null) return payload;
    if (LINK_ROUTES.includes(request.routeOptions.url ?? '')) return payload;
    if (typeof payload === 'string')
      return caller.readOnly ? maskInboxSecrets(maskSecrets(payload)) : hideTokens(payload);
    if (!caller.readOnly || FILE_ROUTES.test(request.routeOptions.url ?? '')) return payload;
    if (payload instanceof Readable) payload.destroy();
    throw new Error(`${request.routeOptions.url} answered a read-only token with bytes that cannot be screened.`);
  });
}

export function containsOtherBlogsRow(reply: unknown, blogId: string): boolean {
  const items = (reply as { items?: unknown } | null)?.items;
  const rows = (Array.isArray(items) ? items : [reply]) as ({ blogId?: unknown } | null)[];
  return rows.some((row) => row?.blogId !== undefined && row.blogId !== blogId);
}
