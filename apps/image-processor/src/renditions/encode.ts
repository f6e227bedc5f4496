import type { Sharp } from 'sharp';
import type { Backdrop } from '#libs/rendering';
import { displayP3Profile } from '../colour/profiles.js';
import { locationTags, type Location } from '../metadata/location.js';
import { openPixels, openWithProfile, resizePixels, type Pixels } from '../pictures/pixels.js';
import { chooseBackdrop } from './backdrop.js';
import { renditionName } from './recipe.js';
import type { UnsavedRendition } from './render-result.js';
import { smallerSizes, fitWithin, type Dimensions } from './sizes.js';

const MAX_WEBP_EDGE = 16_383;
const MAX_OPTIMISED_PIXELS = 2e6;
const EXTENSIONS = { jpeg: 'jpg', png: 'png', webp: 'webp' };

export interface Encoding {
  version: string;
  quality: number;
  /** Likely to hold text or line art, whose colours would bleed at a photo's settings. */
  crisp: boolean;
  /** Otherwise sRGB. */
  displayP3: boolean;
  /** The only metadata that a rendition can carry. */
  location?: Location;
}

export interface Stills {
  renditions: UnsavedRendition[];
  placeholder: string | null;
  backdrop?: Backdrop;
}

/** Makes each size from the pixels of the one above it. The smallest is a JPEG or PNG, which any mail program shows. */
export async function encodeStills(largest: Pixels, encoding: Encoding): Promise<Stills> {
  const sizes = [largest, ...smallerSizes(largest)];
  const renditions: UnsavedRendition[] = [];
  let pixels = largest;
  for (const size of sizes) {
    pixels = await resizePixels(pixels, size);
    renditions.unshift(await encode(pixels, encoding, size === sizes.at(-1)));
  }
  if (pixels.channels === 4) return { renditions, placeholder: null, backdrop: chooseBackdrop(pixels) };
  return { renditions, placeholder: await placeholderOf(pixels) };
}

async function encode(pixels: Pixels, encoding: Encoding, smallest: boolean): Promise<UnsavedRendition> {
  const image = encoding.displayP3
    ? openWithProfile(pixels, await displayP3Profile()).keepIccProfile()
    : openPixels(pixels);
  const quality = encoding.crisp ? Math.max(encoding.quality, 90) : encoding.quality;
  if (pixels.channels === 3) {
    const chromaSubsampling = encoding.crisp ? '4:4:4' : '4:2:0';
    // Fitted Huffman tables save 3% of the bytes and more than double the encoding. The sizes most often sent get them.
    const optimiseCoding = encoding.crisp || pixels.width * pixels.height < MAX_OPTIMISED_PIXELS;
    return toRendition(image.jpeg({ quality, chromaSubsampling, optimiseCoding }), 'jpeg', pixels, encoding);
  }
  return smallest || Math.max(pixels.width, pixels.height) > MAX_WEBP_EDGE
    ? toRendition(image.png({ adaptiveFiltering: true }), 'png', pixels, encoding)
    : toRendition(image.webp({ quality, effort: 2 }), 'webp', pixels, encoding);
}

export async function toRendition(
  image: Sharp,
  format: keyof typeof EXTENSIONS,
  { width, height }: Dimensions,
  { location, version }: Encoding,
): Promise<UnsavedRendition> {
  const data = await (location ? image.withExif({ IFD3: locationTags(location) }) : image).toBuffer();
  const name = renditionName(width, version, EXTENSIONS[format]);
  return { name, type: `image/${format}`, width, height, bytes: data.length, data };
}

async function placeholderOf(pixels: Pixels): Promise<string> {
  const data = await openPixels(pixels)
    .resize({ ...fitWithin(pixels, 16), fit: 'fill' })
    .webp({ quality: 40 })
    .toBuffer();
  return `data:image/webp;base64,${data.toString('base64')}`;
}
