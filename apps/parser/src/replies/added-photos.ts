import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { type Message, storeMessage } from '#libs/i18n';
import { THUMBNAIL_PREFIX } from '#libs/notices';
import { type Edit, PhotoRepository } from '#libs/posts';
import type { Block, Figure } from '#libs/rendering';
import { Storage } from '#libs/storage';
import type { DraftPart } from '../draft.js';
import { revisionPartOf } from '../revision-content.js';

/** Tells the photos that a reply adds from the notice's own pictures, which some mail clients send back. */
@Injectable()
export class AddedPhotoFinder {
  constructor(
    private readonly photos: PhotoRepository,
    private readonly storage: Storage,
  ) {}

  async newAmong(attached: DraftPart[], postId: string): Promise<DraftPart[]> {
    const unnamed = attached.filter(({ name }) => !name.toLowerCase().startsWith(THUMBNAIL_PREFIX));
    if (unnamed.length === 0) return [];
    const thumbnails = (await this.photos.ofPost(postId)).flatMap(({ media }) => media?.renditions[0] ?? []);
    const ours = new Set<string>();
    for (const { key } of thumbnails.filter(({ bytes }) => unnamed.some((part) => part.bytes === bytes))) {
      ours.add(
        createHash('sha256')
          .update(await buffer(await this.storage.read(key)))
          .digest('hex'),
      );
    }
    return unnamed.filter(({ hash }) => !ours.has(hash));
  }
}

/** A reply's photos as the end of a post. Its other attachments come along, so that the next notice accounts for them. */
export function additionOf(photos: DraftPart[], aside: DraftPart[], remarks: Message[]): NonNullable<Edit['add']> {
  const figure = ({ id }: DraftPart): Figure => ({ id, caption: null, alt: null });
  const stills = photos.filter(({ role }) => role === 'photo').map(figure);
  const videos = photos.filter(({ role }) => role === 'video').map(figure);
  const blocks: Block[] = [
    ...(stills.length > 1
      ? [{ kind: 'gallery', photos: stills } as const]
      : stills.map((photo) => ({ kind: 'photo', photo }) as const)),
    ...videos.map((video) => ({ kind: 'video', video }) as const),
  ];
  return {
    blocks,
    parts: [...photos, ...aside].map(revisionPartOf),
    remarks: remarks.map((remark) => storeMessage(remark)),
  };
}
