import { Injectable } from '@nestjs/common';
import { Notices } from '#libs/notices';
import { lineageOfDecision, type Post } from '../post.js';
import { Posts } from '../posts.repository.js';
import type { Actor, Capacity } from '../roles/actor.js';
import { Roles } from '../roles/roles.js';

const TURNED_DOWN = { reject: 'post', discard: 'changes', unpublish: 'takedown' } as const;

/** Null where the author watches it happen on the page, or an operator publishes at once. */
export function causeToAnnounce(post: Post, by: Capacity, actor: Actor, publishAt: Date | null): Post['announce'] {
  if (actor.how === 'trust') return 'trust';
  if (by.role === 'operator') return publishAt && !post.imported ? 'schedule' : null;
  if (!by.isAuthor) return 'moderator';
  if (publishAt) return 'schedule';
  return actor.how === 'reply' ? 'reply' : null;
}

/** Tells an author what became of a post while they were not looking. Call these under the post's lock. */
@Injectable()
export class Announcing {
  constructor(
    private readonly posts: Posts,
    private readonly roles: Roles,
    private readonly notices: Notices,
  ) {}

  /** Called as a revision goes on the blog. */
  async published(post: Post): Promise<void> {
    const { announce: cause, publishedRevisionId: revisionId } = post;
    if (!cause || !revisionId) return;
    await this.posts.update(post, { announce: null });
    if (!(await this.roles.stillHasAuthor(post))) return;
    const notice = { ...toAuthor(post), revisionId, kind: 'published', details: { cause } } as const;
    await this.notices.add(notice, lineageOfDecision(post));
  }

  /** `post` is as it was before. An operator writes to the author only by giving a reason. */
  async turnedDown(post: Post, decision: keyof typeof TURNED_DOWN, by: Capacity, reason?: string): Promise<void> {
    // A held post's author may never have written it.
    const mayBeForged = post.state === 'held' || post.whenReady === 'hold';
    if (by.isAuthor || mayBeForged || (by.role === 'operator' && !reason)) return;
    if (!(await this.roles.stillHasAuthor(post))) return;
    const details = { what: TURNED_DOWN[decision], reason: reason || null };
    await this.notices.add({ ...toAuthor(post), kind: 'rejected', details }, lineageOfDecision(post));
  }
}

function toAuthor({ id, blogId, author, latestRevisionId }: Post) {
  return { blogId, postId: id, recipient: author, revisionId: latestRevisionId };
}
