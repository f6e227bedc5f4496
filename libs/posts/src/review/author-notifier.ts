import { Injectable } from '@nestjs/common';
import { type NoticeDetails, NoticeRepository } from '#libs/notices';
import { decisionWorkOrigin, type Post } from '../post.js';
import { PostRepository } from '../post.repository.js';
import type { Actor, ActorRole } from './actor.js';
import { RoleResolver } from './role-resolver.js';
import type { Decided } from './rules.js';

/** Null if no notice is needed: the author published on the review page, or an operator published at once. */
export function announcementCause(post: Post, by: ActorRole, actor: Actor, publishAt: Date | null): Post['announce'] {
  if (actor.how === 'trust') return 'trust';
  if (by.role === 'operator') return publishAt && !post.imported ? 'schedule' : null;
  if (!by.isAuthor) return 'moderator';
  if (publishAt) return 'schedule';
  return actor.how === 'reply' ? 'reply' : null;
}

/** Tells an author about a publication or rejection that they did not see on the review page. Call these under the post's lock. */
@Injectable()
export class AuthorNotifier {
  constructor(
    private readonly posts: PostRepository,
    private readonly roles: RoleResolver,
    private readonly notices: NoticeRepository,
  ) {}

  /** Called as a revision goes on the blog. */
  async notifyPublished(post: Post): Promise<void> {
    const { announce: cause, publishedRevisionId: revisionId } = post;
    if (!cause || !revisionId) return;
    await this.posts.update(post, { announce: null });
    if (!(await this.roles.authorIsStillSender(post))) return;
    const notice = { ...toAuthor(post), revisionId, kind: 'published', details: { cause } } as const;
    await this.notices.add(notice, decisionWorkOrigin(post));
  }

  /** Called as a revision is approved. A moderator's yes for later would otherwise go unheard until its time. */
  async notifyScheduled(post: Post): Promise<void> {
    const { announce, publishAt, approvedRevisionId: revisionId } = post;
    if (announce !== 'moderator' || !publishAt || !revisionId || !(await this.roles.authorIsStillSender(post))) return;
    const details = { publishAt: publishAt.toISOString() };
    await this.notices.add({ ...toAuthor(post), revisionId, kind: 'scheduled', details }, decisionWorkOrigin(post));
  }

  /** `post` is as it was before. An operator writes to the author only by giving a reason. */
  async notifyRejected(post: Post, { decision, revisionId }: Decided, by: ActorRole, reason?: string): Promise<void> {
    // A held post's author may never have written it.
    const mayBeForged = post.state === 'held' || post.whenReady === 'hold';
    if (by.isAuthor || mayBeForged || (by.role === 'operator' && !reason)) return;
    if (!(await this.roles.authorIsStillSender(post))) return;
    const details = { what: rejectionKind(post, decision), reason: reason || null };
    await this.notices.add({ ...toAuthor(post), revisionId, kind: 'rejected', details }, decisionWorkOrigin(post));
  }
}

function rejectionKind(post: Post, decision: Decided['decision']): NoticeDetails['rejected']['what'] {
  if (decision === 'unpublish') return post.publishedRevisionId ? 'takedown' : 'schedule';
  if (decision === 'call-off') return 'scheduledChanges';
  return decision === 'discard' ? 'changes' : 'post';
}

function toAuthor({ id, blogId, author }: Post) {
  return { blogId, postId: id, recipient: author };
}
