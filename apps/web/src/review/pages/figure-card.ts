import { readMessage } from '#libs/i18n';
import { html, type HtmlValue } from '#libs/rendering';
import { type FormFields, MAX_CAPTION_LENGTH } from '../forms/fields.js';
import type { Review } from '../review.js';
import { thumbnail } from './components.js';

const ICONS = {
  up: 'M12 19V5M6 11l6-6 6 6',
  down: 'M12 5v14M6 13l6 6 6-6',
  left: 'M4 4v5h5M4.6 9A8 8 0 1 1 4.3 14',
  right: 'M20 4v5h-5M19.4 9A8 8 0 1 0 19.7 14',
  remove: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
};

interface Position {
  number: number;
  first: boolean;
  last: boolean;
  /** The cover's id, or null where there is nothing to choose from. */
  cover: string | null;
}

/** One photo or video in the editor. */
export function figureCard(review: Review, id: string, values: FormFields, position: Position): HtmlValue {
  const photo = review.photos.find((one) => one.id === id);
  const refused = photo?.state === 'refused' && !photo.media;
  const name = `${photo?.kind ?? 'photo'} ${position.number}`;
  const tool = (step: keyof typeof ICONS, words: string, label: string, disabled = false): HtmlValue =>
    html`<button type="submit" name="step" value="${step}:${id}" aria-label="${label}" ${disabled && 'disabled'}><svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[step]}"/></svg>${words}</button>`;
  const field = (key: string, label: string, placeholder: string): HtmlValue =>
    html`<input name="${key}.${id}" value="${values.get(`${key}.${id}`)}" maxlength="${MAX_CAPTION_LENGTH}" aria-label="${label} of ${name}" placeholder="${placeholder}" dir="auto">`;
  const fixed = refused || photo?.kind === 'video';
  const missing = refused
    ? `Cannot be shown. ${review.t(readMessage(photo.lastError ?? ''))}`
    : 'It is being made ready.';

  return html`<div class="r-card" id="item-${position.number}" role="group" aria-label="${name}">
<div class="r-picture">${thumbnail(review, id, 700) ?? html`<p><bdi>${photo?.name}</bdi><br>${missing}</p>`}
${
  position.cover &&
  !refused &&
  html`<label class="r-cover"><input type="radio" name="cover" value="${id}" ${position.cover === id && 'checked'}> Cover</label>`
}</div>
<div class="r-tools">
${tool('up', 'Up', `Move ${name} up`, position.first)}
${tool('down', 'Down', `Move ${name} down`, position.last)}
${tool('left', 'Turn left', `Turn ${name} left`, fixed)}
${tool('right', 'Turn right', `Turn ${name} right`, fixed)}
${tool('remove', 'Remove', `Remove ${name}`)}
</div>
${!refused && [field('caption', 'Caption', 'Caption'), field('alt', 'Alt text', 'Alt text: what it shows')]}
</div>`;
}
