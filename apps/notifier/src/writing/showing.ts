import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { type Notice, THUMBNAIL_NAME } from '#libs/notices';
import { type Photo, Photos, type Post, Posts, type Revision, Roles } from '#libs/posts';
import { type Figure, figuresOf } from '#libs/rendering';
import { MissingBlob, Storage } from '#libs/storage';
import type { Thumbnail } from '../layout/thumbnails.js';
import { nameOf } from './accounting.js';
import { type Shown, usedPhotos } from './post-pieces.js';

/** Reads what a notice says about a post. */
@Injectable()
export class Showing {
  constructor(
    private readonly posts: Posts,
    private readonly photos: Photos,
    private readonly roles: Roles,
    private readonly storage: Storage,
  ) {}

  async postOf({ id, postId, revisionId }: Notice): Promise<{ post: Post; revision: Revision }> {
    const post = postId && (await this.posts.find(postId));
    const revision = revisionId && (await this.posts.findRevision(revisionId));
    if (!post || !revision) throw new Error(`Notice ${id} names no post.`);
    return { post, revision };
  }

  /** A notice may have waited for hours, and its recipient been removed from the blog meanwhile. */
  async whyNotFor({ recipient, createdAt }: Notice, post: Post): Promise<string | null> {
    const role = await this.roles.of(post, { how: 'link', who: recipient, since: createdAt, expired: false });
    return role ? null : 'Its recipient had been removed from the blog by then.';
  }

  /** With the first `most` thumbnails. They are the stored smallest renditions, so nothing is decoded here. */
  async show(revision: Revision, most: number): Promise<Shown> {
    const figures = new Map(figuresOf(revision.blocks).map((figure) => [figure.id, figure]));
    const photos = figures.size > 0 ? await this.photos.ofPost(revision.postId) : [];
    const thumbnails = new Map<string, Thumbnail>();
    for (const photo of usedPhotos({ revision, photos }).slice(0, most)) {
      const thumbnail = await this.thumbnailOf(photo, figures.get(photo.id), thumbnails.size + 1);
      if (thumbnail) thumbnails.set(photo.id, thumbnail);
    }
    return { revision, photos, thumbnails };
  }

  private async thumbnailOf(photo: Photo, figure: Figure | undefined, number: number): Promise<Thumbnail | null> {
    const smallest = photo.media?.renditions[0];
    const content = smallest && (await this.read(smallest.key));
    if (!content) return null;
    const filename = `${THUMBNAIL_NAME}${number}.${smallest.type === 'image/png' ? 'png' : 'jpg'}`;
    return {
      picture: { filename, content, contentType: smallest.type, cid: `${THUMBNAIL_NAME}${photo.id}@mailroll` },
      width: smallest.width,
      height: smallest.height,
      description: `${photo.kind === 'video' ? 'Video' : 'Photo'}: ${figure?.alt ?? nameOf(photo)}`,
      caption: figure?.caption ?? null,
    };
  }

  /** A lost thumbnail must not cost the author their link. */
  private async read(key: string): Promise<Buffer | null> {
    try {
      return await buffer(await this.storage.read(key));
    } catch (error) {
      if (error instanceof MissingBlob) return null;
      throw error;
    }
  }
}
