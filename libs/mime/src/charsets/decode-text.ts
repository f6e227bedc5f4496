import { isAscii, isUtf8 } from 'node:buffer';
import { charsetNamed, decodeAs } from './decode-as.js';
import { detectCharset, looksNonLatin, WESTERN } from './detect.js';

const SEVEN_BIT = /^(utf-7|hz|iso-2022-..)$/;
/** A few odd bytes in a row are no reason to doubt a label. */
const ENOUGH_TO_OVERRULE = 16;
const WIDE = /^utf-?(16|32)/;
const DOUBLE_BYTE = /^(gb|big5|euc|cp949|shift)/;

/** Bytes as text. The first label that fits the bytes is believed; if none does, the charset is detected. */
export function decodeText(bytes: Buffer, ...labels: (string | null | undefined)[]): string {
  const charsets = labels.map(charsetNamed).filter((charset) => charset !== null);
  return decodeAs(bytes, chooseCharset(bytes, charsets)).replace(/^\ufeff/, '');
}

function chooseCharset(bytes: Buffer, declared: string[]): string {
  const [first = ''] = declared;
  if (first.startsWith('utf32') && bytes.includes(0)) return first;
  const wide = wideCharset(bytes, first);
  if (wide) return wide;
  if (isAscii(bytes)) {
    if (bytes.includes('\x1b$B') || bytes.includes('\x1b$@')) return 'iso-2022-jp';
    if (bytes.includes('\x1b$)C')) return 'iso-2022-kr';
    return SEVEN_BIT.test(first) ? first : 'utf-8';
  }
  // Valid UTF-8 is no accident, except in a character or two of a double-byte charset.
  if (isUtf8(bytes)) return bytes.length <= 4 && DOUBLE_BYTE.test(first) && fits(bytes, first) ? first : 'utf-8';
  return [...declared, 'utf-8'].find((charset) => fits(bytes, charset)) ?? detectCharset(bytes);
}

function wideCharset(bytes: Buffer, declared: string): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  if (WIDE.test(declared) && (bytes.includes(0) || !isUtf8(bytes))) return declared;
  const sample = bytes.toString('latin1', 0, 64);
  if (/^(?:[^\0]\0){3,}$/.test(sample)) return 'utf16le';
  return /^(?:\0[^\0]){3,}$/.test(sample) ? 'utf16be' : null;
}

function fits(bytes: Buffer, charset: string): boolean {
  if (SEVEN_BIT.test(charset) || WIDE.test(charset)) return false;
  // Many mailers say Latin-1 whatever they send.
  if (charset === WESTERN) return !looksNonLatin(bytes, ENOUGH_TO_OVERRULE);
  const foreign = decodeAs(bytes.subarray(0, 65_536), charset).replace(/[\0-\x7f]+/g, '');
  const broken = foreign.length - foreign.replaceAll('\ufffd', '').length;
  return broken * 4 <= foreign.length;
}
