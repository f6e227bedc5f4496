import { Injectable } from '@nestjs/common';
import { newId } from '#libs/database';
import { Notices } from '#libs/notices';
import { figuresOf } from '#libs/rendering';
import type { Lineage } from '#libs/work';
import { type NewPhoto, Photos } from '../photos/index.js';
import type { Post } from '../post.js';
import { Posts } from '../posts.repository.js';
import type { RevisionContent } from '../revision.js';

export type Origin = Pick<Post, 'blogId' | 'mailId' | 'senderId' | 'author'>;

/** A post from its making until it is ready for review. Call these inside the step's transaction. */
@Injectable()
export class Drafting {
  constructor(
    private readonly posts: Posts,
    private readonly photos: Photos,
    private readonly notices: Notices,
  ) {}

  async create(origin: Origin, content: RevisionContent, lineage: Lineage): Promise<void> {
    const [postId, revisionId] = [newId(), newId()];
    const { title, datedAt } = content;
    await this.posts.add({ ...origin, id: postId, state: 'processing', title, datedAt, latestRevisionId: revisionId });
    await this.posts.addRevision({ ...content, id: revisionId, postId });
    const photos = photosShownIn(content, postId);
    await this.photos.add(photos, lineage);
    if (photos.length === 0) await this.moveOn(postId, lineage);
  }

  /** Called as each photo finishes. The lock lets exactly one of the last two see that both have. */
  moveOn(postId: string, lineage: Lineage): Promise<void> {
    return this.posts.locked(postId, async (post) => {
      if (post.state !== 'processing' || (await this.photos.anyUnfinished(postId))) return;
      await this.posts.update(post, { state: 'pending' });
      const { blogId, author: recipient, latestRevisionId: revisionId } = post;
      await this.notices.add({ kind: 'review', blogId, recipient, postId, revisionId, details: {} }, lineage);
    });
  }
}

function photosShownIn({ blocks, parts }: RevisionContent, postId: string): NewPhoto[] {
  const shown = new Set(figuresOf(blocks).map(({ id }) => id));
  return parts.flatMap(({ id, name, type, key, role }) =>
    shown.has(id) && key
      ? { id, postId, kind: role === 'video' ? 'video' : 'photo', name, type, originalKey: key, turns: 0 }
      : [],
  );
}
