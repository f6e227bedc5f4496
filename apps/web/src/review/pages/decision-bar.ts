import { isEmptyPost } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import type { Review } from '../review.js';
import type { NegativeChoice, ReviewStatus } from '../review-status.js';
import { actionButton, reviewForm, linkButton } from './components.js';

/** The bar at the bottom of the screen. */
export function decisionBar(review: Review, status: ReviewStatus): HtmlValue {
  const { path, publicUrl, revision, photos, t } = review;
  const { negative, renew, edit, schedule, tone } = status;
  const publish = status.publish && t(status.publish);
  const empty = publish && edit && isEmptyPost(revision, photos);
  const choices = [
    negative && !followsNegativeButton(review) && negativeButton(review, negative, 'r-quiet'),
    schedule && !empty && linkButton('#when', t(publish ? 'review.laterButton' : 'review.changeTimeButton'), 'r-quiet'),
    empty && actionButton('publish', publish, 'r-quiet'),
    edit && linkButton(`${path}/edit`, t(empty ? 'review.writeButton' : 'review.editButton'), empty ? 'r-main' : ''),
    !empty && actionButton('publish', publish, tone === 'off' ? 'r-last' : 'r-main'),
    actionButton('renew', renew && t(renew), 'r-main'),
    !publish && publicUrl && linkButton(publicUrl, t('review.viewPostButton'), 'r-main'),
  ];
  const bar = html`<div class="r-sheet" role="region" aria-label="${t('review.barLabel')}">${choices}</div>`;
  return choices.some(Boolean) && reviewForm(review, bar, 'r-bar');
}

/** Another such button would land under the finger that pressed the last one, so it goes below the post instead. */
export function followsNegativeButton({ lastDecision: last, revision }: Review): boolean {
  if (!last || revision.createdAt > last.createdAt) return false;
  return ['discard', 'withdraw', 'call-off', 'unpublish'].includes(last.action);
}

/** A moderator is first asked for a reason. */
export function negativeButton(review: Review, choice: NegativeChoice, className = ''): HtmlValue {
  const words = review.t(choice.label);
  return review.by.isAuthor
    ? actionButton(buttonValue(review, choice), words, className)
    : linkButton(`#${choice.action}`, words, className);
}

/** Call off names the scheduled revision, which need not be the one on the page. */
export function buttonValue({ post }: Review, { action }: NegativeChoice): string {
  return action === 'call-off' ? `call-off:${post.approvedRevisionId}` : action;
}
