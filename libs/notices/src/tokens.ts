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

export function replyKeysIn(text: string): string[] {
  return [...new Set(text.match(/mrk_[0-9a-f]{32}/g))];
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
