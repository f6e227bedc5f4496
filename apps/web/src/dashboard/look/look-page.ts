import { type Look, LOOKS } from '#libs/blogs';
import type { MessageCode } from '#libs/i18n';
import { ICON_TYPES } from '#libs/owners';
import type { PostPreview } from '#libs/posts';
import { html, type Html, pictureFor } from '#libs/rendering';
import { DEFAULT_ACCENT } from '../../pages/accent.js';
import { asset } from '../../pages/assets.js';
import { backdropAttribute } from '../../pages/tiles.js';
import { iconUrl, mediaUrls } from '../../sites/blog-site.js';
import type { Member } from '../access.js';
import { banner, buttonRow, card, csrfField, hiddenField, inputField, postForm, submitButton } from '../components.js';
import { formField, type RefusedForm } from '../forms.js';
import type { DashboardContent } from '../layout.js';
import { buttonForm, ownerPage, ownerPath } from '../owner/owner-components.js';
import { choiceName, type LookChoice, OWN_COLOUR, previewRoot, savedChoice } from './look-choice.js';

export const LOOK_WORDS: Record<Look, { label: MessageCode; hint: MessageCode }> = {
  journal: { label: 'look.journalOption', hint: 'look.journalHint' },
  grid: { label: 'look.gridOption', hint: 'look.gridHint' },
  magazine: { label: 'look.magazineOption', hint: 'look.magazineHint' },
};

export const SKETCH_PHOTOS = 9;
const PHOTOS_IN_SKETCH: Record<Look, number> = { journal: 2, grid: SKETCH_PHOTOS, magazine: 3 };

const COLOURS: Record<string, MessageCode> = {
  [DEFAULT_ACCENT]: 'look.colour.rust',
  '#b07d12': 'look.colour.ochre',
  '#1f6f5b': 'look.colour.green',
  '#2563b0': 'look.colour.blue',
  '#6d4bb5': 'look.colour.violet',
  '#c0356f': 'look.colour.pink',
};

/** `choice` is what the form shows, which after a preview is not what is saved. */
export function lookPage(
  member: Member,
  choice: LookChoice,
  posts: PostPreview[],
  refused?: RefusedForm,
): DashboardContent {
  const { t, blog } = member;
  const form = postForm(member, ownerPath(member, 'look'), [
    layoutField(member, choice, posts),
    colourField(member, choice),
    buttonRow(
      html`<button class="d-button d-plain" formaction="${ownerPath(member, 'look', 'preview')}">${t('look.previewButton')}</button>`,
      submitButton(t('owner.saveButton')),
    ),
  ]);
  const unsaved = choiceName(choice) !== choiceName(savedChoice(blog)) && banner('info', t('look.unsaved'));
  const swatches = Object.keys(COLOURS).map((colour) => `[value="${colour}"]{--swatch:${colour}}`);
  return {
    ...ownerPage(member, 'look.title', [unsaved, card(null, form), iconCard(member, refused)]),
    css: asset('backdrop.css') + asset('look-page.css') + swatches.join(''),
    script: asset('look-page.js'),
  };
}

function layoutField(member: Member, choice: LookChoice, posts: PostPreview[]): Html {
  const { t, blog } = member;
  const root = previewRoot(member, savedChoice(blog));
  const photos = posts.flatMap(({ slug, cover }) => {
    const url = cover && mediaUrls(root, slug).rendition(cover.id, pictureFor(cover.media, 160).name);
    return cover ? [html`<img src="${url}" alt=""${backdropAttribute(cover.media)}>`] : [];
  });
  const options = LOOKS.map((look) => {
    const cells = Array.from({ length: PHOTOS_IN_SKETCH[look] }, (_, at) => html`<i>${photos[at % photos.length]}</i>`);
    return html`<label class="d-choice l-look"><input type="radio" name="look" value="${look}"${look === choice.look && ' checked'}>
<span>${t(LOOK_WORDS[look].label)}<small>${t(LOOK_WORDS[look].hint)}</small></span>
<span class="l-sketch l-${look}" aria-hidden="true"><b><bdi>${blog.title}</bdi></b>${cells}</span></label>`;
  });
  return html`<fieldset class="d-field"><legend>${t('look.layoutLabel')}</legend><div class="l-looks">${options}</div></fieldset>`;
}

function colourField({ t }: Member, { accentColour }: LookChoice): Html {
  const swatches = Object.entries(COLOURS).map(
    ([colour, name]) =>
      html`<input type="radio" name="colour" value="${colour}" aria-label="${t(name)}" title="${t(name)}"${colour === accentColour && ' checked'}>`,
  );
  return html`<fieldset class="d-field"><legend>${t('look.colourLabel')}</legend>
<div class="l-swatches">${swatches}</div>
<div class="l-own"><label class="d-choice"><input type="radio" name="colour" value="${OWN_COLOUR}"${!COLOURS[accentColour] && ' checked'}><span>${t('look.ownColourOption')}</span></label>
<input type="color" name="ownColour" value="${accentColour}" aria-label="${t('look.ownColourLabel')}"></div>
${hiddenField('shownColour', accentColour)}
<p class="d-hint">${t('look.colourHint')}</p></fieldset>`;
}

function iconCard(member: Member, refused?: RefusedForm): Html {
  const { t, blog, csrfToken } = member;
  const current = iconUrl(previewRoot(member, savedChoice(blog)), blog);
  const field = inputField({
    ...formField(member, refused, { name: 'icon', label: t('look.icon.label'), hint: t('look.icon.hint') }),
    type: 'file',
    // With HEIC not among them, an iPhone sends a JPEG.
    attributes: html`required accept="${ICON_TYPES.join(',')}"${refused?.error.field === 'icon' && ' autofocus'}`,
  });
  return card(t('look.icon.title'), [
    current &&
      html`<div class="l-icon"><img src="${current}" width="64" height="64" alt="${t('look.icon.currentAlt')}">
${buttonForm(member, ownerPath(member, 'look', 'icon', 'remove'), 'look.icon.removeButton', 'quiet')}</div>`,
    html`<form method="post" action="${ownerPath(member, 'look', 'icon')}" enctype="multipart/form-data" class="d-form">
${csrfField(csrfToken)}${field}${submitButton(t('look.icon.saveButton'), 'plain')}</form>`,
  ]);
}
