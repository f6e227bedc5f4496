import { isEmptyPost } from '#libs/posts';
import { html, type HtmlValue } from '#libs/rendering';
import type { RenderedDocument } from '../../http/rendered-document.js';
import { asset } from '../../pages/assets.js';
import { renderPage } from '../../pages/layout.js';
import { languageAttributes } from '../../pages/locale.js';
import { postArticle } from '../../pages/post-article.js';
import type { Review } from '../review.js';
import { type ReviewStatus, reviewStatus } from '../review-status.js';
import { decisionBar, unpublishSection } from './decision-bar.js';
import { decisionDialogs } from './decision-dialogs.js';
import { alertBanner, reviewMediaUrls } from './components.js';
import { mailNotes, notesSections } from './mail-notes.js';
import { privateDetailsSection } from './private-details.js';

/** The post as readers will see it, between its status and the buttons. */
export function previewPage(review: Review, message?: string, undoTo?: string): RenderedDocument {
  const { blog, revision, photos, authorName, path } = review;
  const status = reviewStatus(review);
  const media = new Map(photos.flatMap(({ id, media }) => (media ? [[id, media]] : [])));
  const tags = revision.tags.map((name) => ({ name }));
  const article = postArticle(blog, { ...revision, tags, media, authorName }, reviewMediaUrls(review));
  const notes = mailNotes(review, status.edit ?? false);
  return renderPage(blog, {
    title: revision.title,
    home: null,
    head: status.autoRefresh && !message && html`<meta http-equiv="refresh" content="3; url=${path}">`,
    banner: [
      alertBanner(review.t, message),
      statusBanner(status, notes.summary),
      privateDetailsSection(review, status.edit ?? false, undoTo),
      decisionBar(review, status),
      decisionDialogs(review, status),
    ],
    main: [
      article.html,
      status.publish && isEmptyPost(revision, photos) && NOTHING_TO_SHOW,
      html`<div class="r-after" id="notes" ${languageAttributes(review.t)}>${notesSections(review, notes)}${unpublishSection(review, status)}</div>`,
    ],
    css: asset('review.css') + article.css,
  });
}

const NOTHING_TO_SHOW = html`<p class="r-sheet r-empty" lang="en" dir="ltr"><strong>This post has nothing but its title.</strong>
Write a few words, or answer the mail that brought this link with a photo.</p>`;

function statusBanner({ tone, headline, detail }: ReviewStatus, summary: string): HtmlValue {
  return html`<aside class="r-standing r-${tone}" lang="en" dir="ltr"><div class="r-sheet">
<p role="status"><strong>${headline}</strong> ${detail}</p>
${summary && html`<a href="#notes">${summary}</a>`}
</div></aside>`;
}
