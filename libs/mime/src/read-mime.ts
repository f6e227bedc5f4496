import { message } from '#libs/i18n';
import { ByteReader } from './bytes/byte-reader.js';
import { normaliseSavedMail } from './bytes/saved-mail.js';
import { looksLikeText, sniff } from './content/sniff.js';
import { parseHeaders } from './headers/parse-headers.js';
import { LimitTracker, MAX_HEAD_BYTES, type MimeLimits } from './limits.js';
import type { MimePart, ReadContext } from './parts/mime-part.js';
import { readEntity } from './parts/read-entity.js';
import { readLeaf } from './parts/read-leaf.js';
import { UnreadableMailError } from './unreadable-mail-error.js';

const SNIFF_BYTES = 64 * 1024;

export interface ReadOptions extends Pick<ReadContext, 'keep' | 'onFile'> {
  limits: MimeLimits;
}

/** A mail's bytes as a tree of parts, whose root has the mail's headers. Large files stream to `keep`. */
export async function readMime(source: AsyncIterable<Uint8Array>, options: ReadOptions): Promise<MimePart> {
  const limits = new LimitTracker(options.limits);
  const context: ReadContext = {
    ...options,
    limits,
    readEntity: async (bytes, depth) => readEntity(await normaliseSavedMail(new ByteReader(bytes)), depth, context),
    readLeaf: (partHead, bytes) => readLeaf(partHead, bytes, context),
  };
  const saved = new ByteReader(limits.measure(source));
  try {
    const reader = await normaliseSavedMail(saved);
    await refuseUnlessMail(reader);
    return await readEntity(reader, 0, context);
  } finally {
    await saved.close();
  }
}

async function refuseUnlessMail(reader: ByteReader): Promise<void> {
  const start = await reader.peek(SNIFF_BYTES);
  const isMail = parseHeaders(start).isMail || parseHeaders(await reader.peek(MAX_HEAD_BYTES)).isMail;
  if (isMail && looksLikeText(start.subarray(0, 16))) return;
  const { type } = await sniff(start, '');
  let found = 'noHeaders';
  if (start.length === 0) found = 'empty';
  else if (type === 'application/x-cfb') found = 'outlook';
  else if (!/^text\/|octet-stream/.test(type)) found = 'file';
  throw new UnreadableMailError('no-mail', message('mailRefusal.notMail', { found, type }));
}
