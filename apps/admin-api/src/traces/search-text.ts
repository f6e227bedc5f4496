import { canonicalAddress } from '#libs/blogs';
import type { MailSearchFilters } from './mail-search.repository.js';

const ADDRESS = String.raw`[^\s<>@]+@[^\s<>@.]+(?:\.[^\s<>@.]+)+`;
/** Alone, as a link, or with a name as a mail app copies it. */
const TYPED_ADDRESS = new RegExp(`^(?:mailto:)?(${ADDRESS})$|<(${ADDRESS})>[,;]?$`, 'i');

export function addressIn(text: string | undefined): string | undefined {
  const [, alone, named] = TYPED_ADDRESS.exec(text?.trim() ?? '') ?? [];
  return alone ?? named;
}

/** A mail that any of these finds is a match. A whole address is not split into words, which others would share. */
export function searchesFor(text: string): MailSearchFilters[] {
  const address = addressIn(text);
  const byWords = address ? [{ person: canonicalAddress(address) }, { subject: text }] : [{ wordStarts: text }];
  return [{ messageId: text }, ...byWords];
}
