import { showsNothing } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import { toField } from '../clock.js';
import { LONGEST_REASON } from '../forms/fields.js';
import type { Review } from '../review.js';
import { plannedTime, type Situation } from '../situation.js';
import { actionButton, form } from './frame.js';

const HOUR_MS = 60 * 60 * 1000;

/** Under the thumb. What follows Publish in its place is never a button, so a second tap undoes nothing. */
export function decisionBar(review: Review, situation: Situation): HtmlValue {
  const { path, publicUrl, by, revision, photos } = review;
  const { publish, reject, unpublish, renew, edit, schedule } = situation;
  const empty = publish && showsNothing(revision, photos);
  const [action, words] = reject ? ['reject', reject] : ['unpublish', unpublish];
  const choices = [
    words && (by.isAuthor ? actionButton(action, words, 'r-quiet') : link(`#${action}`, words, 'r-quiet')),
    schedule && !empty && link('#when', publish ? 'Later' : 'Change time', 'r-quiet'),
    empty && actionButton('publish', publish, 'r-quiet'),
    edit && link(`${path}/edit`, empty ? 'Write' : 'Edit', empty ? 'r-main' : ''),
    !empty && actionButton('publish', publish, 'r-main'),
    actionButton('renew', renew, 'r-main'),
    !publish && publicUrl && link(publicUrl, 'View post', 'r-main'),
  ];
  return choices.some(Boolean) && form(review, html`<div class="r-sheet">${choices}</div>`, 'r-bar');
}

/** What needs a field, and so a place below the post. */
export function furtherChoices(review: Review, { reject, unpublish }: Situation): HtmlValue {
  const { isAuthor } = review.by;
  return [
    reject && !isAuthor && withReason(review, 'reject', reject === 'Discard' ? 'Discard the changes' : reject),
    unpublish && !isAuthor && withReason(review, 'unpublish', unpublish),
    unpublish &&
      reject &&
      isAuthor &&
      section('unpublish', 'Take it off the blog', form(review, actionButton('unpublish', unpublish))),
  ];
}

/** It opens over the bar, so that nobody picks a time and then taps Publish. */
export function timeSheet(review: Review): HtmlValue {
  const { timeZone } = review.blog;
  const planned = plannedTime(review);
  const suggested = planned ?? new Date(Math.ceil(Date.now() / HOUR_MS + 1) * HOUR_MS);
  const fields = html`<h2>Publish at a set time</h2>
<label for="at">Day and time <small>${timeZone.replaceAll('_', ' ')}</small></label>
<input id="at" type="datetime-local" name="at" value="${toField(suggested, timeZone)}" required>
<div class="r-row">${actionButton('schedule', 'Schedule', 'r-main')}
${planned && html`<button type="submit" name="action" value="at-once" class="r-button" formnovalidate>Right now</button>`}
${link('#closed', 'Back', 'r-quiet')}</div>`;
  return html`<div class="r-drawer" id="when">${form(review, fields, 'r-sheet r-section')}</div>`;
}

function withReason(review: Review, action: string, words: string): HtmlValue {
  const fields = html`<label for="why-${action}">Tell the author why <small>optional</small></label>
<textarea id="why-${action}" name="reason" rows="3" maxlength="${LONGEST_REASON}" dir="auto"></textarea>
${actionButton(action, words)}`;
  return section(action, action === 'reject' ? 'Turn it down' : 'Take it down', form(review, fields, 'r-stack'));
}

function section(id: string, title: string, content: HtmlValue): HtmlValue {
  return html`<section class="r-sheet r-section" id="${id}"><h2>${title}</h2>${content}</section>`;
}

function link(href: string, words: string, className: string): HtmlValue {
  return html`<a class="r-button ${className}" href="${href}">${words}</a>`;
}
