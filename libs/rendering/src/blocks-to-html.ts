import type { Translator } from '#libs/i18n';
import { type Block, type FileBlock, type ShownFigure, shownFigures } from './blocks.js';
import { html, type Html, trusted } from './html.js';
import type { Media } from './media.js';
import { type MediaUrls, pictureFor, srcsetOf, videoOf } from './pictures.js';

const READER_WIDTH = 1200;

/** Plain HTML that needs no style sheet, as feed readers want it. Figures that have no media are left out. */
export function blocksToHtml(
  blocks: readonly Block[],
  media: ReadonlyMap<string, Media>,
  urls: MediaUrls,
  t: Translator,
): Html {
  return html`${blocks.map((block) => {
    if (block.kind === 'text') return html`<div dir="auto">${trusted(block.html)}</div>`;
    if (block.kind === 'file') return html`<p>${fileLink(block, urls, t)}</p>`;
    return shownFigures({ blocks: [block], media }).map((figure) => figureHtml(figure, urls));
  })}`;
}

export function fileLink({ id, name, bytes }: FileBlock, urls: MediaUrls, t: Translator): Html {
  return html`<a href="${urls.file(id, name)}" download><bdi>${name}</bdi></a> <small dir="auto">${t.size(Math.max(bytes, 1000))}</small>`;
}

/** Null if the media is a photo. Nothing but the poster loads until the reader asks. */
export function videoElement({ id, alt, caption, media }: ShownFigure, urls: MediaUrls): Html | null {
  const video = videoOf(media);
  if (!video) return null;
  const src = urls.rendition(id, video.name);
  const poster = urls.rendition(id, pictureFor(media, READER_WIDTH).name);
  return html`<video controls playsinline preload="none" src="${src}" poster="${poster}" width="${video.width}" height="${video.height}"${alt && html` aria-label="${alt}"`}><a href="${src}">${alt ?? caption ?? video.name}</a></video>`;
}

function figureHtml(figure: ShownFigure, urls: MediaUrls): Html {
  const { id, alt, caption, media } = figure;
  const { name, width, height } = pictureFor(media, READER_WIDTH);
  const shown =
    videoElement(figure, urls) ??
    html`<img src="${urls.rendition(id, name)}" srcset="${srcsetOf(id, media, urls)}" width="${width}" height="${height}" alt="${alt ?? caption ?? ''}">`;
  return html`<figure>${shown}${caption && html`<figcaption dir="auto">${caption}</figcaption>`}</figure>`;
}
