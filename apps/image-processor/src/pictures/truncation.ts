import { type Message, message } from '#libs/i18n';
import type { Pixels } from './pixels.js';

export const TRUNCATED_REMARK = message('photoRemark.cutShort');

/** The JPEG and PNG decoders carry on past damage, and only warn of it. */
export function remarksOnWarnings(warnings: Iterable<string>): Message[] {
  const text = [...warnings].join('\n');
  if (/premature end of (jpeg|input)|truncated|not enough data|end of stream/i.test(text)) return [TRUNCATED_REMARK];
  const corrupt = /corrupt jpeg data: (premature|bad|found)|read error|IDAT/i.test(text);
  return corrupt ? [message('photoRemark.damaged')] : [];
}

/** A file that ends before its first row decodes to a single colour. */
export function isSingleColour({ data, channels }: Pixels): boolean {
  return data.subarray(channels).equals(data.subarray(0, -channels));
}

/** libheif leaves missing tiles blank without a word. */
export function isHeifTruncated(file: Buffer): boolean {
  for (let at = 0; at + 16 <= file.length;) {
    const stated = file.readUInt32BE(at);
    const length = stated === 1 ? Number(file.readBigUInt64BE(at + 8)) : stated;
    if (length < 8) return false;
    if (at + length > file.length) return file.toString('latin1', at + 4, at + 8) === 'mdat';
    at += length;
  }
  return false;
}

const GIF_EXTENSION = 0x21;
const GIF_FRAME = 0x2c;

/** The GIF decoder drops missing frames without a word. */
export function isGifTruncated(file: Buffer): boolean {
  const paletteBytes = (flags = 0): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteBytes(file[10]);
  while (file[at] === GIF_EXTENSION || file[at] === GIF_FRAME) {
    at += file[at] === GIF_EXTENSION ? 2 : 11 + paletteBytes(file[at + 9]);
    while (file[at]) at += 1 + (file[at] ?? 0);
    at++;
  }
  return at > file.length;
}
