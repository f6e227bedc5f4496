import type { MessageCode } from '#libs/i18n';
import { isModerating, versionsOf, visibleRevisionIds } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import { languageAttributes } from '../../pages/locale.js';
import type { Review } from '../review.js';
import { callOffChoice, type NegativeChoice, type ReviewStatus, UNPUBLISH } from '../review-status.js';
import { actionButton, linkButton, reviewForm, versionPath } from './components.js';
import { followsNegativeButton, negativeButton } from './decision-bar.js';

/** A version of the post, with the button for it that the bar does not hold. */
export interface VersionEntry {
  revisionId: string;
  name: MessageCode;
  negative: NegativeChoice | undefined;
}

export function versionEntries(review: Review, status: ReviewStatus): VersionEntry[] {
  const { post, by, revision } = review;
  const { live, scheduled, unpublished } = versionsOf(post);
  return visibleRevisionIds(post, by).map((revisionId) => {
    const [name, elsewhere] = ((): [MessageCode, NegativeChoice?] => {
      if (revisionId === live) return ['review.versions.live', UNPUBLISH];
      if (revisionId === scheduled) return ['review.versions.scheduled', callOffChoice(review)];
      if (revisionId === unpublished) return ['review.versions.earlier'];
      return [post.approvedRevisionId || unpublished ? 'review.versions.change' : 'review.versions.draft'];
    })();
    if (review.session?.readOnly) return { revisionId, name, negative: undefined };
    const displaced = followsNegativeButton(review) ? status.negative : undefined;
    return { revisionId, name, negative: revisionId === revision.id ? displaced : elsewhere };
  });
}

/** Switches between a post's versions, where it has several. */
export function versionTabs(review: Review, entries: VersionEntry[]): HtmlValue {
  const { t, revision } = review;
  const tab = ({ revisionId, name }: VersionEntry): HtmlValue =>
    html`<a href="${versionPath(review, revisionId)}" ${revisionId === revision.id && html`aria-current="page"`}>${t(name)}</a>`;
  return (
    entries.length > 1 &&
    html`<nav class="r-versions" aria-label="${t('review.versions.title')}" ${languageAttributes(t)}><div class="r-sheet">${entries.map(tab)}</div></nav>`
  );
}

/** Says what the last decision did to a change. It comes from the post and not the address, so it survives a reload. */
export function outcomeBanner(review: Review): HtmlValue {
  const { lastDecision: last, revision, discarded, by, t } = review;
  if (!last || revision.createdAt > last.createdAt) return null;
  const byOther = by.isAuthor && last.role !== by.role;
  const codes: Partial<Record<typeof last.action, MessageCode>> = {
    discard: byOther ? 'review.outcome.turnedDown' : 'review.outcome.discarded',
    restore: 'review.outcome.restored',
    withdraw: 'review.outcome.withdrawn',
    'call-off': byOther ? 'review.outcome.calledOffByOther' : 'review.outcome.calledOff',
  };
  const code = codes[last.action];
  // Whatever the author does with a change that they have not submitted is their own affair.
  if (!code || (isModerating(by) && last.role === 'author')) return null;
  const undoable = last.action === 'discard' && discarded.some(({ id }) => id === last.revisionId);
  const content = html`<p>${t(code)} ${last.reason && t('review.status.reason', { reason: last.reason })}</p>
${undoable && actionButton(`restore:${last.revisionId}`, t(byOther ? 'review.versions.restoreButton' : 'review.outcome.undoButton'), 'r-small')}`;
  return html`<aside class="r-outcome" aria-label="${t(code)}">${reviewForm(review, content, 'r-sheet')}</aside>`;
}

/** Below the post: the buttons that act on one version each, and the changes that can be brought back. */
export function versionSections(review: Review, entries: VersionEntry[]): HtmlValue {
  const { t, discarded, revision } = review;
  const row = (label: HtmlValue, button: HtmlValue): HtmlValue =>
    html`<li>${reviewForm(review, html`<p>${label}</p>${button}`)}</li>`;
  const section = (title: MessageCode, rows: HtmlValue[]): HtmlValue =>
    rows.length > 0 &&
    html`<section class="r-sheet r-section"><h2>${t(title)}</h2><ul class="r-choices">${rows}</ul></section>`;
  const versionRows = entries.flatMap(({ revisionId, name, negative }) => {
    if (!negative && revisionId === revision.id) return [];
    const show = linkButton(versionPath(review, revisionId), t('review.versions.showButton'), 'r-small');
    return [row(t(name), negative ? negativeButton(review, negative, 'r-small') : show)];
  });
  const restore = (id: string): HtmlValue =>
    actionButton(`restore:${id}`, t('review.versions.restoreButton'), 'r-small');
  const discardedRows = discarded.map(({ id, title, createdAt }) =>
    row(html`<bdi>${title}</bdi><small>${t.dateTime(createdAt)}</small>`, restore(id)),
  );
  return [section('review.versions.title', versionRows), section('review.versions.discardedTitle', discardedRows)];
}
