import type { ByteReader } from '../bytes/byte-reader.js';

/** A BER sequence that opens with one of the content types of CMS (RFC 5652), as hex. */
const CONTENT_INFO = '^30(?:[0-7].|80|81..|82.{4}|83.{6}|84.{8})';
const PKCS7 = '06092a864886f70d0107';
const ENCRYPTED = new RegExp(`${CONTENT_INFO}(?:${PKCS7}0[346]|060b2a864886f70d0109100117)`);
/** Signed data whose inner content is present. A detached signature or a certificate has none. */
const SIGNED = new RegExp(`${CONTENT_INFO}${PKCS7}02(?:..){4,120}?${PKCS7}01a0`);
const OCTET_STRING = 0x04;
const SET = 0x31;
const CONSTRUCTED = 0x20;

export function smimeKind(start: Buffer): 'signed' | 'encrypted' | null {
  const hex = start.toString('hex', 0, 200);
  if (ENCRYPTED.test(hex)) return 'encrypted';
  return SIGNED.test(hex) ? 'signed' : null;
}

/** The content of an opaquely signed mail: the first run of octet strings. The signature is not checked. */
export async function* readSigned(reader: ByteReader): AsyncGenerator<Buffer> {
  for (let begun = false; ;) {
    const [tag, first] = await reader.take(2);
    if (tag === undefined || first === undefined) return;
    const digits = first > 0x80 ? await reader.take(first & 0x7f) : [first & 0x7f];
    const length = [...digits].reduce((sum, digit) => sum * 256 + digit, 0);
    if (tag === OCTET_STRING) {
      begun = true;
      yield* reader.stream(length);
    } else if (begun) return;
    else if (tag === SET || !(tag & CONSTRUCTED)) await reader.skip(length);
  }
}
