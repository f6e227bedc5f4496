import type { FastifyInstance } from 'fastify';
import { hideTokens } from '#libs/notices';
import { callerOf } from './caller.js';

const INBOX_SECRET = /(post-)[0-9a-f]{32}/gi;

/** A mail's `To` holds the secret address, with which a reader could post. The length stays. */
export function maskInboxSecrets(text: string): string {
  return text.replace(INBOX_SECRET, `$1${'x'.repeat(32)}`);
}

/** The last look at every reply, for what a route may have let through. */
export function screenReplies(server: FastifyInstance): void {
  server.addHook('preSerialization', async (request, _reply, payload) => {
    const blog = callerOf(request)?.blog;
    if (blog && holdsAnotherBlogs(payload, blog.id)) {
      throw new Error(`${request.routeOptions.url} answered a limited token with another blog’s row.`);
    }
    return payload;
  });
  server.addHook('onSend', async (request, _reply, payload) => {
    const caller = callerOf(request);
    if (!caller || typeof payload !== 'string') return payload;
    const masked = hideTokens(payload);
    return caller.readOnly ? maskInboxSecrets(masked) : masked;
  });
}

export function holdsAnotherBlogs(reply: unknown, blogId: string): boolean {
  const items = (reply as { items?: unknown } | null)?.items;
  const rows = (Array.isArray(items) ? items : [reply]) as ({ blogId?: unknown } | null)[];
  return rows.some((row) => row?.blogId !== undefined && row.blogId !== blogId);
}
