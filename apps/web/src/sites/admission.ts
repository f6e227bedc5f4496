import type { FastifyRequest } from 'fastify';
import { sameSecret } from '#libs/blogs';
import type { Site } from './site.js';

const YEAR_SECONDS = 365 * 86_400;

/** `feed` is for what a feed reader fetches, which the feed's key opens too. */
export type Door = 'page' | 'feed';

export function isAdmitted({ headers, query }: FastifyRequest, site: Site, door: Door): boolean {
  const { secrets } = site;
  if (!secrets) return true;
  const { key } = query as { key?: unknown };
  if (door === 'feed' && typeof key === 'string' && sameSecret(key, secrets.feedKey)) return true;
  const expected = `${cookieName(site)}=${secrets.cookie}`;
  return (headers.cookie ?? '').split(';').some((cookie) => sameSecret(cookie.trim(), expected));
}

/** The only cookie that Mailroll sets. */
export function admissionCookie(site: Site, value: string): string {
  const secure = site.url.startsWith('https:') ? '; Secure' : '';
  return `${cookieName(site)}=${value}; Path=${site.root}; Max-Age=${YEAR_SECONDS}; HttpOnly; SameSite=Lax${secure}`;
}

function cookieName({ blog }: Site): string {
  return `mailroll-${blog.slug}`;
}
