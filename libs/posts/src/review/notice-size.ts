import { message } from '#libs/i18n';
import { figuresOf } from '#libs/rendering';
import type { Photo } from '../photos/index.js';
import type { RevisionContent } from '../revision.js';

/** With their encoding, these keep a notice under 10 MB, which is the least that mail servers commonly take. */
const MAX_TEXT_BYTES = 200_000;
const MAX_THUMBNAIL_BYTES = 5_000_000;

/** Whether a notice can show all that a yes to this revision would publish. */
export function fitsInNotice({ blocks, excerpt, categories }: RevisionContent, photos: Photo[]): boolean {
  const shown = new Set(figuresOf(blocks).map(({ id }) => id));
  const thumbnailBytes = photos
    .filter(({ id }) => shown.has(id))
    .reduce((sum, { media }) => sum + (media?.renditions[0]?.bytes ?? 0), 0);
  const textBytes = Buffer.byteLength(JSON.stringify([blocks, excerpt, categories]));
  return textBytes <= MAX_TEXT_BYTES && thumbnailBytes <= MAX_THUMBNAIL_BYTES;
}

export const TOO_LARGE_FOR_REPLY = message('denial.tooLargeForReply');
