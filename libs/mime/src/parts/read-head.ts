import type { ByteReader } from '../bytes/byte-reader.js';
import { MailHeaders } from '../headers/mail-headers.js';
import { FIELD_START, parseFields } from '../headers/parse-headers.js';
import { MAX_HEAD_BYTES } from '../headers/split-head.js';
import { refuse } from '../limits.js';
import type { Boundaries } from './boundaries.js';

const SURELY_A_FIELD = /^(content-[\w-]+|mime-version|from|to|cc|subject|date|message-id|received|x-[\w-]+)[ \t]*:/i;

/** Consumes a part's headers. The empty line after them may be missing, and so may they. */
export async function readHead(reader: ByteReader, boundaries: Boundaries): Promise<MailHeaders> {
  for (let window = 4096; ; window *= 4) {
    const text = (await reader.peek(Math.min(window, MAX_HEAD_BYTES))).toString('latin1');
    const lines = text.split(/(?<=\n)/);
    const stop = lines.findIndex((line) => /^\r*\n/.test(line) || boundaries.isDelimiter(line));
    const cut = text.length === Math.min(window, MAX_HEAD_BYTES);
    const open = cut && (stop < 0 || stop === lines.length - 1);
    if (open && window < MAX_HEAD_BYTES) continue;

    const count = countHeadLines(stop < 0 ? lines : lines.slice(0, stop));
    if (open && count === lines.length) refuse(`Its headers are longer than the limit of ${MAX_HEAD_BYTES / 1024} KB.`);
    const head = lines.slice(0, count).join('');
    await reader.take(head.length + (/^\r*\n/.exec(lines[count] ?? '')?.[0].length ?? 0));
    return new MailHeaders(parseFields(head));
  }
}

/** A stray line among headers is skipped; after the last sure one, it starts the body. */
function countHeadLines(lines: string[]): number {
  const boundary = lines.findIndex((line) => line.startsWith('--'));
  const lastSure = lines
    .slice(0, boundary < 0 ? undefined : boundary)
    .findLastIndex((line) => SURELY_A_FIELD.test(line));
  const stray = lines.findIndex((line, index) => {
    if (index <= lastSure || (FIELD_START.test(line) && index !== boundary)) return false;
    return index === 0 || !/^([ \t]|=\?|(charset|boundary|name|filename)\*?=)/i.test(line);
  });
  return stray < 0 ? lines.length : stray;
}
