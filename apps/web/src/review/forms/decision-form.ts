import { Injectable } from '@nestjs/common';
import { type ReviewAction, ReviewRequester, DecisionService, POST_STATES } from '#libs/posts';
import { type FormResponse, pollUntil, type ReloadReview } from './form-response.js';
import { parseDateTimeField } from '../date-time.js';
import { expiredPage, notRenewedPage, renewedPage } from '../pages/expired-page.js';
import { previewPage } from '../pages/preview-page.js';
import type { Review } from '../review.js';
import { checkLength, type FormFields, MAX_REASON_LENGTH, InvalidFieldError } from './fields.js';

const ACTION_OF_BUTTON = new Map<string, ReviewAction>([
  ['publish', 'publish'],
  ['schedule', 'publish'],
  ['at-once', 'publish'],
  ['reject', 'reject'],
  ['unpublish', 'unpublish'],
]);

const STALE = 'The post changed after this page was loaded, so nothing was done. This is how it stands now.';

/** The buttons named `action`. */
@Injectable()
export class DecisionForm {
  constructor(
    private readonly decisionService: DecisionService,
    private readonly reviewRequester: ReviewRequester,
  ) {}

  async submit(review: Review, fields: FormFields, reload: ReloadReview): Promise<FormResponse> {
    const { post, actor, path } = review;
    const button = fields.get('action') ?? '';
    if (button === 'renew') {
      const asked = await this.reviewRequester.resendLink(post.id, actor);
      if (asked.outcome === 'impossible') return { status: 409, page: notRenewedPage(review, review.t(asked.reason)) };
      return review.by.expired ? { status: 200, page: renewedPage(review) } : { redirectTo: path };
    }
    const action = ACTION_OF_BUTTON.get(button);
    if (!action) throw new InvalidFieldError('Nothing was done. Use one of this page’s buttons.');
    const result = await this.decisionService.decide(post.id, action, actor, {
      revisionId: fields.get('revision'),
      state: POST_STATES.find((state) => state === fields.get('state')),
      at: requestedTime(button, fields, review),
      reason: checkLength(MAX_REASON_LENGTH, fields.get('reason')?.trim() ?? '', 'A reason'),
    });
    if (result.outcome === 'stale') return previewWithMessage(await reload(), 409, STALE);
    if (result.outcome === 'impossible')
      return previewWithMessage(await reload(), 409, review.t('review.nothingDone', { reason: result.reason }));
    await pollUntil(
      reload,
      ({ post }) => post.publishAt !== null || post.approvedRevisionId === post.publishedRevisionId,
    );
    return { redirectTo: path };
  }
}

export function previewWithMessage(review: Review, status: number, message: string): FormResponse {
  return review.by.expired
    ? { status: 410, page: expiredPage(review) }
    : { status, page: previewPage(review, message) };
}

function requestedTime(button: string, fields: FormFields, { blog }: Review): Date | undefined {
  if (button === 'at-once') return new Date();
  if (button !== 'schedule') return undefined;
  const time = parseDateTimeField(fields.get('at') ?? '', blog.timeZone);
  if (!time) throw new InvalidFieldError('Nothing was scheduled. Pick a day and a time.');
  if (time <= new Date()) throw new InvalidFieldError('Nothing was scheduled: that time has passed. Pick a later one.');
  return time;
}
