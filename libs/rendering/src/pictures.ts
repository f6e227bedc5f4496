import type { Backdrop, Media, Rendition } from './media.js';

/** Where a post's photos and files are served. URLs come back percent-encoded. */
export interface MediaUrls {
  rendition(photoId: string, name: string): string;
  file(partId: string, name: string): string;
}

function isPicture({ type }: Rendition): boolean {
  return type.startsWith('image/');
}

/** The pictures that can stand in for one another, from the smallest to the largest. */
function picturesOf({ renditions }: Media): Rendition[] {
  const largest = renditions.findLast(isPicture);
  return renditions.filter(({ type }) => type === largest?.type);
}

/** The smallest picture that is at least this wide, or else the largest. */
export function pictureFor(media: Media, width: number): Rendition {
  const pictures = picturesOf(media);
  const picture = pictures.find((candidate) => candidate.width >= width) ?? pictures.at(-1);
  if (!picture) throw new Error('A photo that is ready has at least one picture.');
  return picture;
}

export function largestPictureWidth({ renditions }: Media): number {
  return renditions.findLast(isPicture)?.width ?? 0;
}

/** Null for a picture that nothing shows through. */
export function backdropOf({ placeholder, backdrop }: Media): Backdrop | null {
  return placeholder === null ? (backdrop ?? 'neutral') : null;
}

export function videoOf({ renditions }: Media): Rendition | undefined {
  return renditions.find(({ type }) => type.startsWith('video/'));
}

/** The playable file of a voice memo. */
export function audioOf({ renditions }: Media): Rendition | undefined {
  return renditions.find(({ type }) => type.startsWith('audio/'));
}

export function srcsetOf(photoId: string, media: Media, urls: MediaUrls): string {
  return picturesOf(media)
    .map(({ name, width }) => `${urls.rendition(photoId, name)} ${width}w`)
    .join(', ');
}

/** What stands today for a name from before the renditions were rebuilt. Names start with their width. */
export function nearestRendition(media: Media, name: string): Rendition | undefined {
  const [, width, extension] = /^(\d{1,5})-\w+\.(\w+)$/.exec(name) ?? [];
  if (!width) return undefined;
  if (extension === 'mp4') return videoOf(media);
  if (extension === 'm4a') return audioOf(media);
  const distance = (rendition: Rendition): number => Math.abs(rendition.width - Number(width));
  return picturesOf(media).toSorted((a, b) => distance(a) - distance(b))[0];
}
