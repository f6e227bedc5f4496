import { readMessage, type StoredMessage, type Translator } from '#libs/i18n';
import {
  canRestorePart,
  canOfferAsFile,
  blockItemId,
  toBlockItems,
  type RevisionPart,
  publishedMetadata,
} from '#libs/posts';
import { html, htmlToText, type HtmlValue } from '#libs/rendering';
import type { Review } from '../review.js';
import { reviewForm, thumbnail, stepButton, truncateQuote } from './components.js';

const MAX_QUOTE_LENGTH = 400;
/** Enough for a quote. Turning megabytes into text takes seconds. */
const MAX_QUOTED_HTML = 10_000;

export interface MailNotes {
  /** For the top of the page, where it leads down to the notes. */
  summary: string;
  /** Published with the post, but not shown in the preview. */
  metadata: HtmlValue[];
  entries: HtmlValue[];
}

/** Lists everything in the mail that the preview does not show. */
export function mailNotes(review: Review, editable: boolean): MailNotes {
  const { revision, photos, post, t } = review;
  const present = new Set(toBlockItems(revision.blocks).map(blockItemId));
  const button = (step: string, label: string): HtmlValue => editable && stepButton(step, label);
  const worded = (stored: StoredMessage): string => t(readMessage(stored));
  const photoOf = (part: RevisionPart) => photos.find(({ id }) => id === part.id);
  const isRefused = (part: RevisionPart): boolean => photoOf(part)?.state === 'refused' && !photoOf(part)?.media;

  const refused = revision.parts
    .filter(isRefused)
    .map((part) =>
      entry(
        attachmentLabel(t, part),
        `${t('notes.cannotBeShown')} ${worded(photoOf(part)?.lastError ?? '')}`,
        null,
        'r-warning',
      ),
    );
  const removed = revision.parts
    .filter((part) => !present.has(part.id) && !isRefused(part) && !canOfferAsFile(part))
    .map((part) => {
      const back = canRestorePart(part) && button(`restore:${part.id}`, t('notes.bringBackButton'));
      return entry(attachmentLabel(t, part), part.reason ? worded(part.reason) : t('notes.removed'), [
        thumbnail(review, part.id, 200),
        back,
      ]);
    });
  const trimmed = revision.trimmed.map(({ reason, html: cut }, index) =>
    entry(t('notes.trimmedTitle'), worded(reason), [
      html`<blockquote dir="auto">${truncateQuote(htmlToText(cut.slice(0, MAX_QUOTED_HTML)), MAX_QUOTE_LENGTH)}</blockquote>`,
      button(`untrim:${index}`, t('notes.bringBackButton')),
    ]),
  );
  const fileEntry = (part: RevisionPart): HtmlValue =>
    present.has(part.id)
      ? entry(
          attachmentLabel(t, part),
          `${t('notes.fileOffered')} ${t('notes.fileWarning')}`,
          button(`keep:${part.id}`, t('notes.leaveOutButton')),
        )
      : entry(
          attachmentLabel(t, part),
          `${t('notes.fileLeftOut')} ${t('notes.fileWarning')}`,
          button(`offer:${part.id}`, t('notes.offerButton')),
        );
  const files = revision.parts.filter(canOfferAsFile);
  const remarks = [
    ...revision.remarks.map((remark) => entry(null, worded(remark))),
    ...revision.parts
      .filter(({ id }) => present.has(id))
      .flatMap((part) => photoOf(part)?.remarks.map((remark) => entry(attachmentLabel(t, part), worded(remark))) ?? []),
  ];

  const metadata = publishedMetadata(t, post, revision).map(
    ({ name, says }) => html`<li><strong>${name}</strong><p dir="auto">${says}</p></li>`,
  );

  const leftOut = removed.length + trimmed.length + files.filter(({ id }) => !present.has(id)).length;
  const summary = [
    refused.length > 0 && t('notes.refusedCount', { count: refused.length }),
    leftOut > 0 && t('notes.leftOutCount', { count: leftOut }),
    remarks.length > 0 && t('notes.remarkCount', { count: remarks.length }),
    metadata.length > 0 && t('notes.metadataCount', { count: metadata.length }),
  ];
  const sender = post.authentication ? [entry(null, worded(post.authentication))] : [];
  return {
    summary: summary.filter(Boolean).join(' · '),
    metadata,
    entries: [...refused, ...remarks, ...removed, ...trimmed, ...files.map(fileEntry), ...sender],
  };
}

export function notesSections(review: Review, { metadata, entries }: MailNotes): HtmlValue {
  const section = (title: string, items: HtmlValue[]): HtmlValue =>
    items.length > 0 &&
    html`<section class="r-sheet r-section"><h2>${title}</h2>${reviewForm(review, html`<ul class="r-notes">${items}</ul>`)}</section>`;
  return [section(review.t('notes.metadataTitle'), metadata), section(review.t('notes.title'), entries)];
}

export function attachmentLabel(t: Translator, { name }: Pick<RevisionPart, 'name'>): string {
  return name ?? t('notes.namelessAttachment');
}

function entry(title: string | null, text: string, more: HtmlValue = null, className = ''): HtmlValue {
  const sentence = text.charAt(0).toUpperCase() + text.slice(1);
  return html`<li class="${className}">${title && html`<strong><bdi>${title}</bdi></strong>`}<p>${sentence}</p>${more}</li>`;
}
