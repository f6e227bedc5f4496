import type { BlobSource, StoredBlob } from '#libs/storage';

/** A `keep` for those who only look at a mail: it counts the bytes and stores nothing. */
export async function discard(source: BlobSource): Promise<StoredBlob> {
  let bytes = 0;
  for await (const chunk of source instanceof Uint8Array ? [source] : source) bytes += chunk.length;
  return { key: 'discarded', bytes };
}
