import { isIP } from 'node:net';
import type { FastifyRequest } from 'fastify';

type Request = Pick<FastifyRequest, 'headers' | 'host' | 'hostname'>;

/**
 * Whoever runs the DNS of a blog's own domain could collect the cookies that were set there. A name that is in
 * nobody's DNS passes, because some proxies put the upstream's name in `Host`, and a redirect would loop.
 */
export function isOnPublicHost({ hostname, headers }: Request, publicUrl: string): boolean {
  const home = new URL(publicUrl);
  const name = hostname.toLowerCase();
  if (name === home.hostname || headers['x-forwarded-host'] === home.host) return true;
  return isIP(name) !== 0 || !name.includes('.');
}

/** Over plain http a browser sends no `Sec-Fetch-Site`. SameSite would let another port or a subdomain through. */
export function isFromOwnPage({ headers, host }: Request, publicUrl: string): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (site !== undefined && site !== 'same-origin') return false;
  if (origin === undefined || origin === new URL(publicUrl).origin) return true;
  return origin === 'null' ? site !== undefined : URL.canParse(origin) && new URL(origin).host === host;
}

export function dashboardRoot(publicUrl: string): string {
  return `${new URL(publicUrl).pathname.replace(/\/$/, '')}/-`;
}
