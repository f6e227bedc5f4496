import { createHash, randomBytes } from 'node:crypto';

/** What one attempt to send a notice mints. The prefixes let a token be found and masked wherever it turns up. */
export interface Tokens {
  /** Opens the review page. */
  link: string;
  /** Makes a reply count, and opens no page. */
  replyKey: string;
}

export function newTokens(): Tokens {
  return { link: `mrl_${randomPart()}`, replyKey: `mrk_${randomPart()}` };
}

export function isLinkToken(text: string): boolean {
  return /^mrl_[0-9a-f]{32}$/.test(text);
}

/** A review link that is pasted into a post would let every reader edit it. */
export function hideTokens(text: string): string {
  return text.replace(/(mr[lk]_)[0-9a-f]{32}/gi, '$1…');
}

const MOST_KEYS = 20;

/** In their order. A mail client may have wrapped a key, escaped its underscore or changed its case. */
export function replyKeysIn(text: string): string[] {
  const joined = text.replace(/=?\r?\n[> \t]*|<wbr ?\/?>|[\u00ad\u200b-\u200d]/g, '');
  const keys = Array.from(joined.matchAll(/mrk(?:\\?_|=5f)([0-9a-f]{32})/gi), ([, hex]) => `mrk_${hex}`.toLowerCase());
  return [...new Set(keys)].slice(0, MOST_KEYS);
}

export function hashOfToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function reviewUrl(publicUrl: string, link: string): string {
  return `${publicUrl}/review/${link}`;
}

/** 128 bits, in letters and digits: mail clients cut a link that ends in `-` or `_`. */
function randomPart(): string {
  return randomBytes(16).toString('hex');
}
