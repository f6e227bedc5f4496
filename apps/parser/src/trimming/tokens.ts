import { type MimePart, partsOf } from '#libs/mime';
import {
  maskAddressSecrets,
  maskSignInCodes,
  NOTICE_TOKEN_DIGITS,
  NOTICE_TOKEN_OR_START,
  NOTICE_TOKEN_PREFIX,
  TOKEN_START,
  tokenPattern,
} from '#libs/tokens';
import { replaceIn } from '../body/edit-line.js';
import type { Line } from '../body/line.js';
import { withoutAddressSecrets } from './address-secrets.js';

const UNFINISHED = new RegExp(`${NOTICE_TOKEN_PREFIX}[0-9a-f]{0,${NOTICE_TOKEN_DIGITS - 1}}$`);
const TOKEN_OR_REST = new RegExp(String.raw`^[\w-]+|${NOTICE_TOKEN_OR_START.source}`, 'g');
const PREFIX_IN_URL = new RegExp(NOTICE_TOKEN_PREFIX.replace('_', '(?:_|%5f)'), 'i');
const REPLY_KEY = new RegExp(tokenPattern('replyKey'));
const KEY_LINE = new RegExp(String.raw`Mailroll(?:\s|&nbsp;)?key:(?:\s|&nbsp;|<[^<>]{0,200}>){0,8}${REPLY_KEY.source}`);
const REVIEW_LINK = new RegExp(`review(?:/|%2f)${tokenPattern('link')}`, 'i');
/** Stands where a token was. */
export const MASK = '[removed]';

export function withoutTokens(text: string): string {
  return maskSignInCodes(maskAddressSecrets(text.replace(NOTICE_TOKEN_OR_START, MASK)));
}

/** Whoever holds a token can decide on a post or send one, so none may reach a post. */
export function maskTokens(lines: Line[]): Line[] {
  return withoutAddressSecrets(lines).flatMap((line, index) => {
    const spans = line.spans?.map((span) =>
      span.href && PREFIX_IN_URL.test(span.href) ? { ...span, href: undefined } : span,
    );
    const wrapped = UNFINISHED.test(lines[index - 1]?.text.slice(-2 * NOTICE_TOKEN_DIGITS) ?? '');
    return replaceIn(spans ? { ...line, spans } : line, wrapped ? TOKEN_OR_REST : NOTICE_TOKEN_OR_START, () => MASK);
  });
}

/** Whether one of our notices is in this mail, quoted, forwarded or attached. */
export function holdsOurNotice(root: MimePart): boolean {
  const parts = partsOf(root);
  const texts = parts.flatMap((part) => (part.kind === 'text' ? [part.text] : []));
  // A link checker may have escaped the address, and a mail client may have wrapped either.
  const says = (pattern: RegExp): boolean =>
    texts.some((text) => text.includes(TOKEN_START) && pattern.test(text.replace(/\n[> ]*|<wbr ?\/?>/g, '')));
  return (
    parts.some((part) => part.headers.all('x-mailroll-notice').length > 0) ||
    says(KEY_LINE) ||
    (says(REPLY_KEY) && says(REVIEW_LINK))
  );
}
