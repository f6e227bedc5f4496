import { Injectable, NotFoundException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { validate as isId } from 'uuid';
import { canOfferAsFile, isModerating, PhotoRepository, RevisionAccess } from '#libs/posts';
import { Storage } from '#libs/storage';
import { sendFile, sendRendition } from '../http/send-media.js';
import type { ReviewAccess } from './review.js';

const cacheControl = 'no-store';

/** A preview's photos and files, which have no public address yet. A photo's original is never served. */
@Injectable()
export class ReviewMedia {
  constructor(
    private readonly revisionAccess: RevisionAccess,
    private readonly photos: PhotoRepository,
    private readonly storage: Storage,
  ) {}

  async rendition(reply: FastifyReply, { post, by }: ReviewAccess, id: string, name: string): Promise<void> {
    const photo = !by.expired && isId(id) ? await this.photos.find(id) : null;
    const media = photo?.postId === post.id && photo.media;
    if (!media || (isModerating(by) && !(await this.revisionAccess.findPart(post, by, id))))
      throw new NotFoundException();
    await sendRendition(reply, this.storage, { media, name, cacheControl });
  }

  async file(reply: FastifyReply, { post, by }: ReviewAccess, id: string): Promise<void> {
    const part = by.expired ? undefined : await this.revisionAccess.findPart(post, by, id);
    if (!part?.key || !canOfferAsFile(part)) throw new NotFoundException();
    await sendFile(reply, this.storage, { key: part.key, bytes: part.bytes, name: part.name ?? 'file', cacheControl });
  }
}
