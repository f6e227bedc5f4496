import { buffer } from 'node:stream/consumers';
import { THUMBNAIL_PREFIX } from '#libs/notices';
import { backdropOf, type Media } from '#libs/rendering';
import { MissingBlobError, type Storage } from '#libs/storage';
import type { Thumbnail } from '../layout/thumbnails.js';

/** The stored smallest rendition, so nothing is decoded. A missing one is left out, and the mail is still sent. */
export async function readThumbnail(
  storage: Storage,
  { id, media }: { id: string; media: Media | null },
  words: Pick<Thumbnail, 'description' | 'caption' | 'playLabel'>,
): Promise<Thumbnail | null> {
  const smallest = media?.renditions[0];
  if (!media || !smallest) return null;
  const { key, type, width, height } = smallest;
  try {
    const content = await buffer(await storage.read(key));
    const filename = `${THUMBNAIL_PREFIX}${id}.${type === 'image/png' ? 'png' : 'jpg'}`;
    const picture = { filename, content, contentType: type, cid: `${THUMBNAIL_PREFIX}${id}@mailroll` };
    return { picture, width, height, fullWidth: media.width, backdrop: backdropOf(media), ...words };
  } catch (error) {
    if (error instanceof MissingBlobError) return null;
    throw error;
  }
}
