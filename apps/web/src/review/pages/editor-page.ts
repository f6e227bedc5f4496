import { canRestorePart, canOfferAsFile, blockItemId, toBlockItems } from '#libs/posts';
import { figuresOf, html, type HtmlValue, MAX_TITLE_LENGTH } from '#libs/rendering';
import type { RenderedDocument } from '../../http/rendered-document.js';
import { asset } from '../../pages/assets.js';
import { renderPage } from '../../pages/layout.js';
import { coverIdOf, editorFields } from '../forms/edit-fields.js';
import { type FormFields } from '../forms/fields.js';
import type { Review } from '../review.js';
import { editableLinks } from '../text/rewrite-html.js';
import { figureCard } from './figure-card.js';
import { alertBanner, reviewForm, thumbnail } from './components.js';
import { attachmentLabel } from './mail-notes.js';

export interface EditorError {
  message: string;
  /** What was sent, to be put back in its fields. */
  typed?: FormFields;
  /** Words that were typed for a revision that is no longer the latest. */
  unsaved?: string[];
}

/** The post's pieces in their order, in one form: whichever button is pressed, all that was typed is saved. */
export function editorPage(review: Review, error?: EditorError): RenderedDocument {
  const { revision, path } = review;
  const values = new Map([...editorFields(revision), ...(error?.typed ?? [])]);
  const items = toBlockItems(revision.blocks).map(blockItemId);
  const figures = figuresOf(revision.blocks);
  const cover = values.get('cover') ?? coverIdOf(revision);

  const pieces = revision.blocks.map((block, index) => {
    if (block.kind === 'text') return textField(index, block.html, values);
    return figuresOf([block]).map((figure) => {
      const place = items.indexOf(figure.id);
      const position = { number: figures.indexOf(figure) + 1, first: place === 0, last: place === items.length - 1 };
      return figureCard(review, figure.id, values, { ...position, cover: figures.length > 1 ? cover : null });
    });
  });
  // Enter presses a form's first button, so Save comes before all others.
  const content = html`<div class="r-bar"><div class="r-sheet">
<a class="r-button r-quiet" href="${path}">Back</a>
<button type="submit" class="r-button r-main">Save and preview</button>
</div></div>
<h1>Edit the post</h1>
${error?.unsaved?.map((text) => html`<blockquote dir="auto">${text}</blockquote>`)}
<label for="title">Title</label>
<input id="title" name="title" class="r-title" value="${values.get('title')}" maxlength="${MAX_TITLE_LENGTH}" required dir="auto">
${pieces}
${revision.blocks.at(-1)?.kind !== 'text' && textArea('more', 'Add some words', values.get('more') ?? '')}
<label for="tags">Tags <small>with commas between them</small></label>
<input id="tags" name="tags" value="${values.get('tags')}" autocapitalize="none" dir="auto">
${metadataFields(review, values)}
${fileCheckboxes(review, items)}
${removedPhotos(review, items)}`;
  return renderPage(review.blog, {
    title: `Edit ${revision.title}`,
    home: null,
    banner: alertBanner(review.t, error?.message),
    main: reviewForm(review, content, 'r-sheet r-editor'),
    css: asset('review.css') + asset('editor.css'),
  });
}

function textField(index: number, markup: string, values: FormFields): HtmlValue {
  const links = editableLinks(markup).map(({ words }, number) => {
    const name = `link.${index}.${number}`;
    return html`<label for="${name}"><bdi>${words}</bdi></label>
<input id="${name}" name="${name}" value="${values.get(name)}" inputmode="url" autocapitalize="none" placeholder="No link">`;
  });
  const hint = /<(?!\/|p>|br)/.test(markup) ? 'links and emphasis stay with their words' : '';
  return [
    textArea(`text.${index}`, 'Text', values.get(`text.${index}`) ?? '', hint),
    links.length > 0 && html`<details><summary>Where the links lead</summary>${links}</details>`,
  ];
}

function textArea(name: string, label: string, text: string, hint = ''): HtmlValue {
  const lines = text.split('\n').reduce((count, line) => count + Math.ceil((line.length + 1) / 34), 1);
  return html`<label for="${name}">${label} <small>${hint}</small></label>
<textarea id="${name}" name="${name}" rows="${Math.min(lines, 18)}" dir="auto">
${text}</textarea>`;
}

/** Only those that the mail set, so that they can be mended or removed. */
function metadataFields({ post, revision }: Review, values: FormFields): HtmlValue {
  const field = (name: string, label: string): HtmlValue =>
    html`<label for="${name}">${label}</label><input id="${name}" name="${name}" value="${values.get(name)}" dir="auto">`;
  return [
    revision.excerpt && textArea('excerpt', 'Summary', values.get('excerpt') ?? ''),
    revision.categories.length > 0 && field('categories', 'Categories'),
    revision.slug && !post.slug && field('slug', 'Name in its web address'),
  ];
}

/** An unticked checkbox sends nothing, so a hidden field before it sends "no". */
function fileCheckboxes(review: Review, present: (string | null)[]): HtmlValue {
  const ticks = review.revision.parts.filter(canOfferAsFile).map(
    (part) => html`<input type="hidden" name="file.${part.id}" value="no">
<label class="r-tick"><input type="checkbox" name="file.${part.id}" value="yes" ${present.includes(part.id) && 'checked'}>
<bdi>${attachmentLabel(review.t, part)}</bdi></label>`,
  );
  if (ticks.length === 0) return null;
  return html`<fieldset><legend>Files to offer for download</legend><p>${review.t('notes.fileWarning')}</p>${ticks}</fieldset>`;
}

function removedPhotos(review: Review, present: (string | null)[]): HtmlValue {
  const removed = review.revision.parts.flatMap((part) => {
    const picture = !present.includes(part.id) && canRestorePart(part) && thumbnail(review, part.id, 200);
    if (!picture) return [];
    return html`<button type="submit" name="step" value="restore:${part.id}" class="r-removed" aria-label="Bring back ${attachmentLabel(review.t, part)}">${picture}Bring back</button>`;
  });
  return removed.length > 0 && html`<fieldset><legend>Removed photos</legend>${removed}</fieldset>`;
}
