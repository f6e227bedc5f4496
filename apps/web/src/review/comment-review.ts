import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { BlogRepository, LanguageResolver, RefusalError } from '#libs/blogs';
import {
  type Comment,
  CommentModerator,
  CommentRepository,
  type CommentRights,
  CommentRightsResolver,
  describeComment,
  writerNameOf,
} from '#libs/comments';
import { message } from '#libs/i18n';
import { isCommentNotice, NoticeRepository, reviewUrl, type TokenNotice } from '#libs/notices';
import { noticeActor, PublishedPostRepository } from '#libs/posts';
import { html } from '#libs/rendering';
import { Settings } from '#libs/settings';
import { REFUSAL_STATUSES } from '../dashboard/forms.js';
import { asset } from '../pages/assets.js';
import { renderPage } from '../pages/layout.js';
import { languageAttributes } from '../pages/locale.js';
import { readFields } from './forms/fields.js';
import { InvalidLinkError } from './invalid-link.filter.js';

/** The page that the link in a comment's notice opens. */
@Injectable()
export class CommentReview {
  constructor(
    private readonly notices: NoticeRepository,
    private readonly comments: CommentRepository,
    private readonly rights: CommentRightsResolver,
    private readonly moderator: CommentModerator,
    private readonly posts: PublishedPostRepository,
    private readonly blogs: BlogRepository,
    private readonly languages: LanguageResolver,
    private readonly settings: Settings,
  ) {}

  /** False if the link is not about a comment. Only a POST changes anything. */
  async serve(reply: FastifyReply, token: string): Promise<boolean> {
    const notice = await this.notices.byAnyLink(token);
    const comment = notice && isCommentNotice(notice) && (await this.comments.find(notice.commentId ?? ''));
    if (!comment) return false;
    const actor = noticeActor(notice, 'link');
    const rights = await this.rights.resolve(comment, actor);
    if ((await this.blogs.get(notice.blogId)).deleteAt) throw new InvalidLinkError('unknown');
    if (!rights) throw new InvalidLinkError('ended');
    try {
      const action = reply.request.method === 'POST' ? readFields(reply.request.body).get('action') : undefined;
      if (action === undefined) await this.show(reply, notice, comment, rights);
      else if (!['publish', 'reject', 'unpublish'].includes(action))
        throw new RefusalError(message('owner.invalid.choice'), 'invalid');
      else {
        await this.moderator.decide(comment, action === 'publish' ? 'publish' : 'remove', actor);
        void reply
          .header('cache-control', 'no-store')
          .redirect(new URL(reviewUrl(this.settings.publicUrl, token)).pathname, 303);
      }
    } catch (error) {
      if (!(error instanceof RefusalError)) throw error;
      await this.show(reply, notice, comment, rights, error);
    }
    return true;
  }

  private async show(
    reply: FastifyReply,
    { blogId, recipient, expired }: TokenNotice,
    comment: Comment,
    { mayPublish }: CommentRights,
    refusal?: RefusalError,
  ): Promise<void> {
    const blog = await this.blogs.get(blogId);
    const t = await this.languages.translatorFor(blog, recipient);
    const post = comment.postId ? await this.posts.linkTo(comment.postId) : null;
    const { state, text, createdAt } = comment;
    const buttons = [
      state === 'pending' &&
        mayPublish &&
        html`<button name="action" value="publish" class="main">${t('review.publishButton')}</button>`,
      state !== 'removed' && html`<button name="action" value="reject">${t('owner.removeButton')}</button>`,
    ];
    // An old link may have been passed on, so it can take a comment down and shows none.
    const words = html`<article class="comment"><p class="hint"><strong><bdi>${writerNameOf(t, comment)}</bdi></strong> ${t.dateTime(createdAt)}</p>
<p class="said" dir="auto">${text}</p></article>`;
    const main = html`<div class="talk" ${languageAttributes(t)}>
<h1 dir="auto">${post?.title ?? t('comment.title')}</h1>
${expired ? html`<p class="stack">${t('subscription.deadLink')}</p>` : state !== 'removed' && words}
<form method="post" class="stack">
${refusal && html`<p role="alert"><strong>${t(refusal.reason)}</strong></p>`}
<p role="status" class="hint">${describeComment(t, comment)}</p>${buttons}</form>
</div>`;
    const page = renderPage(blog, { title: t('comment.title'), home: null, main, css: asset('comments.css') });
    page.sendUncached(reply, refusal ? REFUSAL_STATUSES[refusal.kind] : 200);
  }
}
