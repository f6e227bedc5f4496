import { type MimePart, partsOf } from '#libs/mime';
import { replaceIn } from '../body/edit-line.js';
import type { Line } from '../body/line.js';

/** A reply key or a link token, or as much of one as a wrapped line left. */
const TOKEN = /mr[kl]_[\w-]{6,}/g;
const UNFINISHED = /mr[kl]_[\w-]{0,21}$/;
const TOKEN_OR_REST = /^[\w-]+|mr[kl]_[\w-]{6,}/g;
const KEY_LINE = /Mailroll(?:\s|&nbsp;)?key:(?:\s|&nbsp;|<[^<>]{0,200}>){0,8}mrk_[\w-]{22}/;
const MASK = '[removed]';

export function withoutTokens(text: string): string {
  return text.replace(TOKEN, MASK);
}

/** Whoever holds a token can decide on a post, so none may reach one. */
export function maskTokens(lines: Line[]): Line[] {
  return lines.flatMap((line, index) => {
    const spans = line.spans?.map((span) =>
      span.href && /mr[kl](_|%5f)/i.test(span.href) ? { ...span, href: undefined } : span,
    );
    const wrapped = UNFINISHED.test(lines[index - 1]?.text.slice(-30) ?? '');
    return replaceIn(spans ? { ...line, spans } : line, wrapped ? TOKEN_OR_REST : TOKEN, () => MASK);
  });
}

/** Whether one of our notices is in this mail, quoted, forwarded or attached. */
export function holdsOurNotice(root: MimePart): boolean {
  const parts = partsOf(root);
  const texts = parts.flatMap((part) => (part.kind === 'text' ? [part.text] : []));
  // A link checker may have escaped the address, and a mail client may have wrapped either.
  const says = (pattern: RegExp): boolean =>
    texts.some((text) => text.includes('mr') && pattern.test(text.replace(/\n[> ]*|<wbr ?\/?>/g, '')));
  return (
    parts.some((part) => part.headers.all('x-mailroll-notice').length > 0) ||
    says(KEY_LINE) ||
    (says(/mrk_[\w-]{22}/) && says(/review(\/|%2f)mrl_[\w-]{22}/i))
  );
}
