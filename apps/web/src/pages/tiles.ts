import type { Translator } from '#libs/i18n';
import {
  backdropOf,
  html,
  type Html,
  type HtmlValue,
  largestPictureWidth,
  type Media,
  type MediaUrls,
  pictureFor,
  srcsetOf,
} from '#libs/rendering';
import { justify, type RowPosition } from './justify.js';

/** As in blog.css. */
export const NARROW = '(max-width: 700px) and (orientation: portrait)';
export const PAGE_WIDTH = 1280;
const PHONE_WIDTH = 400;

/** Under 100, because on a phone a rendition that is an eighth too small beats the next, with three times the bytes. */
export const NARROW_VW = 88;

/** A scrolling screenshot would be a sliver beside its neighbours, so a row shows its top. */
const MIN_ASPECT = 0.4;
/** A thin picture of no more pixels than this in height fits a screen as it is. */
const MAX_UNCUT_HEIGHT = 600;
/** The room that a tile of words takes in its row. */
const TEXT_ASPECT = 1.2;
/** The least room that a small picture takes, so that its caption or title can be read. */
const MIN_TILE_PIXELS = 200;

export interface RowShape {
  /** How wide a row should be for its height, on a large screen and on an upright phone. */
  wide: number;
  narrow: number;
  /** The most pixels that it can be wide. Null where it fills any screen. */
  width: number | null;
}

/** One item of justified rows. `css` are the declarations that size it, and `sizes` is for its `<img>`. */
export interface Tile {
  css: string;
  sizes: string;
  row: number;
}

/** `minWidths` are in pixels, for the items that need some whatever their shape. */
export function layOutTiles(items: readonly (Media | undefined)[], shape: RowShape, minWidths: number[] = []): Tile[] {
  const rows = (width: number, rowAspect: number): RowPosition[] =>
    justify(
      items.map((media) => roomFor(media, width / rowAspect)),
      rowAspect,
      minWidths.map((pixels) => pixels / width),
    );
  const narrow = rows(PHONE_WIDTH, shape.narrow);
  return rows(PAGE_WIDTH, shape.wide).map((wide, index) => tile(items[index], wide, narrow[index] ?? wide, shape));
}

/** Whether rows show only its top. */
export function isCut(media: Media): boolean {
  return media.width / media.height < MIN_ASPECT && media.height > MAX_UNCUT_HEIGHT;
}

function shownAspect(media: Media): number {
  return isCut(media) ? MIN_ASPECT : media.width / media.height;
}

/** As an aspect. A picture that is too small for a row of this height leaves the rest to its neighbours. */
function roomFor(media: Media | undefined, rowHeight: number): number {
  if (!media) return TEXT_ASPECT;
  const pixels = Math.max(MIN_TILE_PIXELS, largestPictureWidth(media));
  return Math.min(Math.max(MIN_ASPECT, shownAspect(media)), pixels / rowHeight);
}

function tile(media: Media | undefined, wide: RowPosition, narrow: RowPosition, { width }: RowShape): Tile {
  const aspect = media ? shownAspect(media) : TEXT_ASPECT;
  const declarations = [
    `--wide:${floor(wide.share)};--wide-gaps:${wide.rowSize - 1}`,
    `--narrow:${floor(narrow.share)};--narrow-gaps:${narrow.rowSize - 1}`,
    media && `--aspect:${aspect.toFixed(4)};--pixels:${largestPictureWidth(media)}px`,
    // Alone in its row, or too thin for its room there, a photo grows no taller than the screen.
    media && (wide.rowSize === 1 || aspect < MIN_ASPECT) && '--wide-most:var(--screenful)',
    media?.placeholder && `--placeholder:url(${media.placeholder})`,
  ];
  const sizes = [
    `${NARROW} ${Math.ceil(narrow.share * NARROW_VW)}vw`,
    width === null ? `${Math.ceil(wide.share * 100)}vw` : sizesWithin(width, wide, aspect),
  ];
  return { css: declarations.filter(Boolean).join(';'), sizes: sizes.join(', '), row: wide.row };
}

function sizesWithin(width: number, { share, rowSize }: RowPosition, aspect: number): string {
  const widest = Math.min(Math.ceil(width * share), rowSize === 1 ? Math.ceil(950 * aspect) : Infinity);
  return `(max-width: ${Math.ceil(widest / share / 0.92)}px) ${Math.ceil(share * 92)}vw, ${widest}px`;
}

/** Shares that add up to more than the whole would break their row. */
function floor(share: number): number {
  return Math.floor(share * 10_000) / 10_000;
}

/** `first` is the photo that the reader waits for, and `eager` ones are likely to be on the first screen. */
export type LoadPriority = 'first' | 'eager' | 'lazy';

const LOADING = { first: html` fetchpriority="high"`, eager: null, lazy: html` loading="lazy" decoding="async"` };

export function imageElement(
  { id, media, alt }: { id: string; media: Media; alt: string },
  urls: MediaUrls,
  sizes: string,
  priority: LoadPriority,
): Html {
  const { name, width, height } = pictureFor(media, 1200);
  return html`<img class="u-photo" src="${urls.rendition(id, name)}" srcset="${srcsetOf(id, media, urls)}" sizes="${sizes}" width="${width}" height="${height}" alt="${alt}"${backdropAttribute(media)}${LOADING[priority]}>`;
}

/** For an `<img>`, which backdrop.css then paints behind. */
export function backdropAttribute(media: Media): HtmlValue {
  const backdrop = backdropOf(media);
  return backdrop && html` data-backdrop="${backdrop}"`;
}

/** Lies over the foot of a picture that goes on below it. */
export function cutMark(media: Media, t: Translator): HtmlValue {
  return isCut(media) && html`<span class="cut-mark"><span>${t('blog.wholePictureLink')}</span></span>`;
}
