import { plannedTime } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import { toDateTimeField } from '../date-time.js';
import { MAX_REASON_LENGTH } from '../forms/fields.js';
import type { Review } from '../review.js';
import type { NegativeChoice, ReviewStatus } from '../review-status.js';
import { actionButton, reviewForm, linkButton } from './components.js';
import { buttonValue } from './decision-bar.js';
import type { VersionEntry } from './versions.js';

const HOUR_MS = 60 * 60 * 1000;

/** The decisions that need a field. Each opens over the bar, so that nobody fills one in and then taps Publish. */
export function decisionDialogs(review: Review, status: ReviewStatus, versions: VersionEntry[]): HtmlValue {
  const reasonDialogs = versions.map(({ revisionId, negative }) => {
    const choice = revisionId === review.revision.id ? status.negative : negative;
    return choice && reasonDialog(review, choice);
  });
  return [status.schedule && scheduleDialog(review), !review.by.isAuthor && reasonDialogs];
}

function scheduleDialog(review: Review): HtmlValue {
  const { blog, by, post, revision, t } = review;
  const planned = plannedTime(post, revision);
  const suggested = planned ?? new Date(Math.ceil(Date.now() / HOUR_MS + 1) * HOUR_MS);
  const field = html`<h2>${t('review.schedule.title')}</h2>
<label for="at">${t('review.schedule.timeLabel')} <small><bdi>${blog.timeZone.replaceAll('_', ' ')}</bdi></small></label>
<input id="at" type="datetime-local" name="at" value="${toDateTimeField(suggested, blog.timeZone)}" required>`;
  const atOnce = t(by.needsModerator ? 'review.schedule.submitWithoutTimeButton' : 'review.schedule.nowButton');
  return dialog(review, 'when', field, [
    actionButton('schedule', t(by.needsModerator ? 'review.submitButton' : 'review.schedule.scheduleButton'), 'r-main'),
    planned &&
      html`<button type="submit" name="action" value="at-once" class="r-button" formnovalidate>${atOnce}</button>`,
  ]);
}

function reasonDialog(review: Review, choice: NegativeChoice): HtmlValue {
  const [{ t }, { action, label }] = [review, choice];
  const field = html`<h2>${t(label)}</h2>
<label for="why-${action}">${t('review.reasonLabel')} <small>${t('review.optionalHint')}</small></label>
<textarea id="why-${action}" name="reason" rows="3" maxlength="${MAX_REASON_LENGTH}" dir="auto"></textarea>`;
  return dialog(review, action, field, actionButton(buttonValue(review, choice), t(label), 'r-main'));
}

/** No element is called `closed`, so that link closes the dialog and leaves the page where it is. */
function dialog(review: Review, id: string, field: HtmlValue, buttons: HtmlValue): HtmlValue {
  const back = linkButton('#closed', review.t('review.backButton'), 'r-quiet');
  const content = html`${field}<div class="r-row">${buttons}${back}</div>`;
  return html`<div class="r-drawer" id="${id}">${reviewForm(review, content, 'r-sheet r-section')}</div>`;
}
