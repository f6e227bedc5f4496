import {
  NOTICE_TOKEN_DIGITS,
  NOTICE_TOKEN_LETTER,
  SIGN_IN_CODE_DIGITS,
  SIGN_IN_CODE_PREFIX,
  TOKEN_START,
} from './token-formats.js';

/** Where quoted-printable, or a mail client that wraps a quotation, may have broken a token. */
const BREAK = String.raw`(?:=?\r?\n[> ]{0,12})?`;
const PREFIX = [...TOKEN_START, NOTICE_TOKEN_LETTER, '(?:_|[=%]5f)'].join(BREAK);
const TOKEN = new RegExp(`(${PREFIX}${BREAK})((?:[0-9a-f]${BREAK}){${NOTICE_TOKEN_DIGITS - 1}}[0-9a-f])`, 'gi');
const CODE = new RegExp(`(${[...SIGN_IN_CODE_PREFIX].join(BREAK)})((?:${BREAK}[0-9]){${SIGN_IN_CODE_DIGITS}})`, 'g');
const BASE64_LINE = /^[\w+/]+={0,2}\r?$/;

/** A raw mail with every link token, reply key and sign-in code overwritten, in whatever encoding. No other byte changes. */
export function maskRawMail(raw: Buffer): Buffer {
  const lines = masked(raw.toString('latin1')).split('\n');
  for (let start = 0, end = 0; start < lines.length; start = ++end) {
    while (BASE64_LINE.test(lines[end] ?? '')) end++;
    if (end > start) maskBase64(lines, start, end);
  }
  return Buffer.from(lines.join('\n'), 'latin1');
}

function masked(text: string): string {
  const overwrite = (_: string, prefix: string, digits: string): string => prefix + digits.replace(/[0-9a-f]/gi, 'x');
  return text.replace(TOKEN, overwrite).replace(CODE, overwrite);
}

/** Masking keeps the length, so each line keeps its own. */
function maskBase64(lines: string[], start: number, end: number): void {
  const decoded = Buffer.from(lines.slice(start, end).join(''), 'base64').toString('latin1');
  const clean = masked(decoded);
  if (clean === decoded) return;
  const encoded = Buffer.from(clean, 'latin1').toString('base64');
  for (let index = start, at = 0; index < end; index++) {
    lines[index] = (lines[index] ?? '').replace(/[^\r]+/, ({ length }) => encoded.slice(at, (at += length)));
  }
}
