import type { Block, GalleryBlock } from '#libs/rendering';

/** Any block but a gallery. Edits work on these, and galleries are regrouped afterwards. */
export type BlockItem = Exclude<Block, GalleryBlock>;

export function toBlockItems(blocks: readonly Block[]): BlockItem[] {
  return blocks.flatMap((block): BlockItem[] =>
    block.kind === 'gallery' ? block.photos.map((photo) => ({ kind: 'photo', photo })) : [block],
  );
}

export function blockItemId(item: BlockItem): string | null {
  if (item.kind === 'photo') return item.photo.id;
  if (item.kind === 'video') return item.video.id;
  return item.kind === 'file' ? item.id : null;
}

export function keepsPhotosApart(blocks: readonly Block[]): boolean {
  return blocks.some((block, index) => block.kind === 'photo' && blocks[index + 1]?.kind === 'photo');
}

/** Neighbouring photos make a gallery, unless the author keeps them apart. */
export function regroupGalleries(items: readonly BlockItem[], apart: boolean): Block[] {
  const blocks: Block[] = [];
  for (const item of items) {
    const last = apart ? undefined : blocks.at(-1);
    if (item.kind === 'photo' && last?.kind === 'gallery') last.photos.push(item.photo);
    else if (item.kind === 'photo' && last?.kind === 'photo') {
      blocks[blocks.length - 1] = { kind: 'gallery', photos: [last.photo, item.photo] };
    } else blocks.push(item);
  }
  return blocks;
}
