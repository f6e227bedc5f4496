import type { Revision } from '#libs/posts';
import { detailLabel, type PrivateDetail } from '#libs/private-details';
import { html, type HtmlValue } from '#libs/rendering';
import { languageAttributes } from '../../pages/locale.js';
import type { FormFields } from '../forms/fields.js';
import type { Review } from '../review.js';
import { reviewForm, stepButton, truncateQuote } from './components.js';

/** More would push the post off a phone's screen. */
const MAX_UNFOLDED = 3;
const MAX_QUOTE_CHARACTERS = 90;

/** The query string with which the page after a removal offers Undo. */
export function undoQuery(before: Revision, after: Revision): string {
  return new URLSearchParams({ undo: before.id, of: after.id }).toString();
}

/** Once the post has changed again, going back would undo that change too. */
export function undoTarget({ revision }: Review, query: FormFields): string | undefined {
  return query.get('of') === revision.id && query.get('undo') !== revision.id ? query.get('undo') : undefined;
}

/** It stands above the post, so that it is seen before Publish is tapped. */
export function privateDetailsSection(review: Review, editable: boolean, undoTo?: string): HtmlValue {
  const { privateDetails: details, t } = review;
  const button = (step: string, label: string): HtmlValue => editable && stepButton(step, label);
  const row = (detail: PrivateDetail): HtmlValue =>
    html`<li><p><bdi>${truncateQuote(detail.text, MAX_QUOTE_CHARACTERS)}</bdi><small>${t(detailLabel(detail))}</small></p>${button(`redact:${detail.id}`, t('privateDetails.removeButton'))}</li>`;
  const folded = details.slice(MAX_UNFOLDED);
  const content = [
    editable &&
      undoTo &&
      html`<ul><li><p role="status">${t('privateDetails.removed')}</p>${button(`revert:${undoTo}`, t('privateDetails.undoButton'))}</li></ul>`,
    details.length > 0 &&
      html`<h2>${t('privateDetails.title')}</h2><ul>${details.slice(0, MAX_UNFOLDED).map(row)}</ul>`,
    folded.length > 0 &&
      html`<details><summary>${t('privateDetails.showOthersButton')}</summary><ul>${folded.map(row)}</ul></details>`,
    details.length > 1 && button('redact:all', t('privateDetails.removeAllButton')),
  ];
  return (
    content.some(Boolean) &&
    html`<aside class="r-private" aria-label="${t('privateDetails.title')}" ${languageAttributes(t)}>${reviewForm(review, content, 'r-sheet')}</aside>`
  );
}
