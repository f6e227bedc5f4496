import { hash } from 'node:crypto';

/** The form in which addresses are compared: without regard to case or a `+suffix`. */
export function canonicalAddress(address: string): string {
  return address.toLowerCase().replace(/^([^+@]+)\+[^@]*@/, '$1@');
}

/** `canonicalAddress` in SQL. Indexes on authors and senders have the same expression. */
export function canonicalAddressSql(column: string): string {
  return String.raw`regexp_replace(lower(${column}), '^([^+@]+)\+[^@]*@', '\1@')`;
}

/** The key of a row that is about a person in one blog, and must hold no readable address. */
export function addressHash(blogId: string, address: string): string {
  return hash('sha256', `${blogId} ${canonicalAddress(address)}`);
}

/** `@example.org`, the entry that allows everyone there. */
export function domainEntryOf(address: string): string {
  return address.slice(address.lastIndexOf('@')).toLowerCase();
}

/** Stands for whoever sits at this machine, before any real sender is set. Mail to it stays in the local outbox. */
export const LOCAL_SENDER = 'you@mailroll.localhost';

const SHARED_ADDRESSES = ['no.reply.inreach@garmin.com', 'noreply@findmespot.com'];

/** Every user of one make of satellite messenger writes from it, so it names nobody, and nobody reads it. */
export function isSharedAddress(address: string): boolean {
  return SHARED_ADDRESSES.includes(canonicalAddress(address));
}
