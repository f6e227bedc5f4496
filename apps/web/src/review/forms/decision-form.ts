import { Injectable } from '@nestjs/common';
import {
  CHANGE_ACTIONS,
  DecisionService,
  POST_STATES,
  type PostAction,
  PostSplitter,
  REVIEW_ACTIONS,
  ReviewRequester,
} from '#libs/posts';
import { html } from '#libs/rendering';
import { mailLeaves, Settings } from '#libs/settings';
import { type FormResponse, pollUntil, type ReloadReview } from './form-response.js';
import { parseDateTimeField } from '../date-time.js';
import { linkButton, messagePage, versionPath } from '../pages/components.js';
import { expiredPage, notRenewedPage, renewedPage } from '../pages/expired-page.js';
import { previewPage } from '../pages/preview-page.js';
import type { Review } from '../review.js';
import { type FormFields, MAX_REASON_LENGTH } from './fields.js';

const ACTION_OF_BUTTON = new Map<string, PostAction>([
  ...[...REVIEW_ACTIONS, ...CHANGE_ACTIONS].map((action) => [action, action] as const),
  ['schedule', 'publish'],
  ['at-once', 'publish'],
]);

/** The buttons named `action`. One that is about another version than the page's names it, as in `restore:ID`. */
@Injectable()
export class DecisionForm {
  constructor(
    private readonly decisionService: DecisionService,
    private readonly reviewRequester: ReviewRequester,
    private readonly splitter: PostSplitter,
    private readonly settings: Settings,
  ) {}

  async submit(review: Review, fields: FormFields, reload: ReloadReview): Promise<FormResponse> {
    const { post, actor, path, blog, t } = review;
    const [button = '', namedRevisionId] = (fields.get('action') ?? '').split(':');
    if (button === 'renew') return this.renew(review);
    if (button === 'split') return this.split(review, fields, reload);
    const action = ACTION_OF_BUTTON.get(button);
    if (!action) return previewWithMessage(review, 400, t('review.unknownButton'));
    const reason = fields.get('reason')?.trim() ?? '';
    if (reason.length > MAX_REASON_LENGTH) {
      return previewWithMessage(review, 400, t('review.reasonTooLong', { max: MAX_REASON_LENGTH }));
    }
    let at = button === 'at-once' ? new Date() : undefined;
    if (button === 'schedule') {
      at = parseDateTimeField(fields.get('at') ?? '', blog.timeZone) ?? undefined;
      if (!at) return previewWithMessage(review, 400, t('review.schedule.noTime'));
      if (at <= new Date()) return previewWithMessage(review, 400, t('review.schedule.timeHasPassed'));
    }

    const state = POST_STATES.find((one) => one === fields.get('state'));
    const shown = {
      revisionId: namedRevisionId ?? fields.get('revision'),
      state,
      lastDecisionId: fields.get('decision'),
    };
    const result = await this.decisionService.decide(post.id, action, actor, { ...shown, at, reason });
    if (result.outcome === 'stale') return previewWithMessage(await reload(), 409, t('review.stale'));
    if (result.outcome === 'impossible') {
      return previewWithMessage(await reload(), 409, t('review.nothingDone', { reason: result.reason }));
    }
    if (action !== 'publish') return { redirectTo: path };
    await pollUntil(
      reload,
      ({ post }) => post.publishAt !== null || post.approvedRevisionId === post.publishedRevisionId,
    );
    // After "Publish again", the waiting change's own Publish must not take that button's place.
    const { approvedRevisionId: approved, latestRevisionId: latest } = result.post;
    return { redirectTo: approved === shown.revisionId && approved !== latest ? versionPath(review, approved) : path };
  }

  private async split(review: Review, fields: FormFields, reload: ReloadReview): Promise<FormResponse> {
    const { post, actor, path, session, t } = review;
    const result = await this.splitter.split(post.id, actor, fields.get('revision') ?? '');
    if (result.outcome === 'stale') return previewWithMessage(await reload(), 409, t('review.stale'));
    if (result.outcome === 'impossible') {
      return previewWithMessage(await reload(), 409, t('review.nothingDone', { reason: result.reason }));
    }
    if (session) return { redirectTo: session.listPath };
    const body = html`<p>${t('join.separated')}</p><p>${linkButton(path, t('notice.openPostButton'), 'r-main')}</p>`;
    return { status: 200, page: messagePage(review.blog, t, t('join.separatedTitle'), body) };
  }

  private async renew(review: Review): Promise<FormResponse> {
    const result = await this.reviewRequester.resendLink(review.post.id, review.actor);
    if (result.outcome === 'impossible') return { status: 409, page: notRenewedPage(review, result.reason) };
    if (!review.by.expired) return { redirectTo: review.path };
    return { status: 200, page: renewedPage(review, mailLeaves(this.settings) ? result.outcome : 'outbox') };
  }
}

export function previewWithMessage(review: Review, status: number, message: string): FormResponse {
  return review.by.expired
    ? { status: 410, page: expiredPage(review) }
    : { status, page: previewPage(review, message) };
}
