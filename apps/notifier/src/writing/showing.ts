import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { type Capacity, Decisions, type Photo, Photos, type Post, Posts, type Revision } from '#libs/posts';
import { type Figure, figuresOf } from '#libs/rendering';
import { Storage } from '#libs/storage';
import type { Occasion } from '../kinds/kind.js';
import type { Thumbnail } from '../layout/thumbnails.js';
import { nameOf } from './accounting.js';
import { type Extent, type Shown, usedPhotos } from './post-pieces.js';
import { readThumbnail } from './read-thumbnail.js';

const MOST_THUMBNAILS = { glimpse: 6, whole: Infinity };
const STILL_ONLY = '(A still from a video. The link plays it.)';

interface About {
  post: Post;
  revision: Revision;
}

/** Reads what a notice says about a post. */
@Injectable()
export class Showing {
  constructor(
    private readonly posts: Posts,
    private readonly photos: Photos,
    private readonly decisions: Decisions,
    private readonly storage: Storage,
  ) {}

  async postOf({ id, postId, revisionId }: Notice): Promise<About> {
    const post = postId && (await this.posts.find(postId));
    const revision = revisionId && (await this.posts.findRevision(revisionId));
    if (!post || !revision) throw new Error(`Notice ${id} names no post.`);
    return { post, revision };
  }

  /** A reply can publish what its notice is about, so a glimpse or a plain notice will do only for whoever wrote it all. */
  async forConsent(about: About, by: Capacity, wanted: Extent, { blog }: Occasion): Promise<Shown> {
    const wroteAll = by.isAuthor && !(await this.decisions.editedByOthers(about.post));
    return wroteAll ? this.show(about, wanted, blog.plainNotices) : this.show(about, 'whole', false);
  }

  async show({ post, revision }: About, extent: Extent, plain: boolean): Promise<Shown> {
    const most = plain ? 0 : MOST_THUMBNAILS[extent];
    const figures = new Map(figuresOf(revision.blocks).map((figure) => [figure.id, figure]));
    const photos = figures.size > 0 ? await this.photos.ofPost(revision.postId) : [];
    const thumbnails = new Map<string, Thumbnail>();
    for (const photo of usedPhotos({ revision, photos }).slice(0, most)) {
      const thumbnail = await readThumbnail(this.storage, photo, wordsFor(photo, figures.get(photo.id)));
      if (thumbnail) thumbnails.set(photo.id, thumbnail);
    }
    return { extent, plain, post, revision, photos, thumbnails };
  }
}

function wordsFor(photo: Photo, figure: Figure | undefined): Pick<Thumbnail, 'description' | 'caption'> {
  return {
    description: `${photo.kind === 'video' ? 'Video' : 'Photo'}: ${figure?.alt ?? nameOf(photo)}`,
    caption: [figure?.caption, photo.kind === 'video' && STILL_ONLY].filter(Boolean).join(' ') || null,
  };
}
