import { domainToASCII, domainToUnicode } from 'node:url';
import { SIGN_IN_CODE_DIGITS } from '#libs/tokens';

const MAX_ADDRESS_LENGTH = 254;
const ADDRESS = /^([^\s\p{C}@<>,;:"()[\]\\]+)@([\p{L}\p{N}\p{M}.-]+)$/u;
const DIGIT = /\p{Nd}/u;

/** The ways in which a typed address may be on record, in lower case. None if it is no address. */
export function spellingsOfAddress(typed: string): string[] {
  if (typed.length > 2 * MAX_ADDRESS_LENGTH) return [];
  const text = typed
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .toLowerCase();
  const address = (/<([^<>]*)>\s*$/.exec(text)?.[1] ?? text).trim();
  const [, name, domain] = ADDRESS.exec(address) ?? [];
  if (!domain || address.length > MAX_ADDRESS_LENGTH) return [];
  const domains = [domain, domainToASCII(domain), domainToUnicode(domain)].filter(Boolean);
  return [...new Set(domains)].map((spelling) => `${name}@${spelling}`);
}

/** A code's digits, in whatever script and with whatever between them. Null if they are too few or too many. */
export function digitsOfCode(typed: string): string | null {
  const digits = typed.slice(0, 200).match(/\p{Nd}/gu) ?? [];
  return digits.length === SIGN_IN_CODE_DIGITS ? digits.map(valueOfDigit).join('') : null;
}

/** Unicode keeps each script's digits in a run from 0 to 9. Some runs adjoin. */
function valueOfDigit(digit: string): number {
  const point = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (DIGIT.test(String.fromCodePoint(point - before - 1))) before++;
  return before % 10;
}
