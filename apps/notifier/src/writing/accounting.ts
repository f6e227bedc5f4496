import type { Part, Photo } from '#libs/posts';
import { figuresOf, htmlToText } from '#libs/rendering';
import type { Pieces } from '../layout/piece.js';
import { type Line, list } from '../layout/pieces.js';
import { shortened } from '../layout/wording.js';
import { type Shown, usedPhotos } from './post-pieces.js';

/** What became of every attachment, and of any text that was cut. */
export function accountOf(shown: Pick<Shown, 'revision' | 'photos'>): Pieces {
  const { revision, photos } = shown;
  const used = usedPhotos(shown);
  const files = revision.blocks.flatMap((block) => (block.kind === 'file' ? block : []));
  const usedIds = new Set([...used, ...files].map(({ id }) => id));
  // A photo that was turned has a new row for the same original.
  const usedKeys = new Set<string | null>(used.map(({ originalKey }) => originalKey));
  const placed = new Set(figuresOf(revision.blocks).map(({ id }) => id));
  const aside = revision.parts
    .filter(({ id, key }) => !usedIds.has(id) && !usedKeys.has(key))
    .map((part): Line => {
      const photo = photos.find(({ id, originalKey }) => placed.has(id) && originalKey === part.key);
      return { name: nameOf(part), says: whyAside(part, photo) };
    });
  const trimmed = revision.trimmed.map(({ reason, html }): Line => ({
    name: `“${shortened(htmlToText(html.slice(0, 4000)), 50)}”`,
    says: reason,
  }));
  const remarks = [
    ...revision.remarks.map((says): Line => ({ says })),
    ...used.flatMap((photo) => photo.remarks.map((says): Line => ({ name: nameOf(photo), says }))),
  ];
  const names = [...used, ...files].map(nameOf).join(', ');
  const usedList = list('Used', names ? [{ says: names }] : []);
  const trimmedList = list('Text left out', trimmed);
  return [
    list('Please note', remarks),
    usedList && { ...usedList, brief: '' },
    list('Set aside', aside),
    trimmedList && { ...trimmedList, brief: `Text left out: ${trimmed.map(({ says }) => says).join('; ')}` },
  ];
}

export function nameOf({ name }: { name: string | null }): string {
  return shortened(name ?? '', 80) || 'unnamed';
}

function whyAside(part: Part, photo: Photo | undefined): string {
  if (photo) return photo.lastError ?? 'It is not ready yet.';
  return part.reason ?? 'It was taken out of the post.';
}
