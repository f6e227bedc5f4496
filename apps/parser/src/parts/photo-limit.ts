import { message } from '#libs/i18n';
import { type FilePart, isPicture, throwOverLimit } from '#libs/mime';
import { isPhotographSized } from './kinds.js';

export function checkPhotoCount(count: number, limit: number): void {
  if (count > limit) throwOverLimit(message('mailRefusal.tooManyPhotos', { limit }));
}

/** Refuses while the mail is still being read, once the pictures that can only be photos pass the limit. */
export function photoCounter(limit: number): (file: FilePart) => void {
  const hashes = new Set<string>();
  return ({ content }) => {
    if (isPicture(content.type) && isPhotographSized(content)) checkPhotoCount(hashes.add(content.hash).size, limit);
  };
}
