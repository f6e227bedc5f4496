import { createHash } from 'node:crypto';
import { unescape } from 'node:querystring';

/** What common file systems allow for one name. */
const MAX_NAME_BYTES = 255;
const KEPT_BYTES = 120;

/** The name as it is if a file can have it, or else its start and a hash that keeps it apart from others. */
export function fitFileName(name: string): string {
  if (Buffer.byteLength(name) <= MAX_NAME_BYTES) return name;
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(KEPT_BYTES));
  return `${name.slice(0, read)}-${createHash('sha256').update(name).digest('hex').slice(0, 8)}`;
}

/** Points a page's or feed's links to posts and tags of the site at `base` to the folders that `fitFileName` names. */
export function fitLinks(text: string, base: string): string {
  return text.replace(
    /\/(posts|tags)\/((?:[\w.~!*()-]|%[\dA-F]{2})+)(?=\/)/g,
    (link, kind: string, slug: string, at: number) => {
      const isOurs = text.endsWith('.', at) || text.endsWith(base.slice(0, -1), at);
      if (!isOurs || slug.length <= MAX_NAME_BYTES) return link;
      return `/${kind}/${encodeURIComponent(fitFileName(unescape(slug)))}`;
    },
  );
}
