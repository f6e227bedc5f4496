import sharp, { type Metadata } from 'sharp';
import { applyCodedColour } from '../colour/coded-colour.js';
import { gamutOf } from '../colour/profiles.js';
import { jpegShrink, largestSize, type Size } from '../renditions/sizes.js';
import { readCodedColour, withHeicPixels } from './heif.js';
import { openPixels, openWithProfile, toPixels, type Pixels } from './pixels.js';

/** Upright, and at the size of the largest rendition. */
export interface Still {
  pixels: Pixels;
  displayP3: boolean;
  remarks: string[];
}

const CUT_SHORT = /premature end of (jpeg|input)|truncated|not enough data|end of stream|read error/i;
const CORRUPT = /corrupt jpeg data: (premature|bad|found)|libpng read error|IDAT/i;

/** sRGB and Display P3 pixels stay as they are, and all others are converted to sRGB. */
export async function decodeStill(path: string, header: Metadata, edge: number): Promise<Still> {
  const gamut = header.space === 'cmyk' ? 'other' : gamutOf(header.icc);
  const { pixels, remarks } =
    header.compression === 'hevc'
      ? { pixels: await decodeHeic(path, header, edge, gamut === 'other'), remarks: [] }
      : await decodeWithSharp(path, header, edge, gamut === 'other');
  const coded = header.format === 'heif' && !header.icc ? await readCodedColour(path) : undefined;
  return { pixels, remarks, displayP3: coded ? applyCodedColour(pixels, coded) : gamut === 'display-p3' };
}

async function decodeHeic(path: string, header: Metadata, edge: number, convert: boolean): Promise<Pixels> {
  // The container's own rotation is the one that counts. EXIF only repeats it, and is not applied on top.
  const pixels = await withHeicPixels(path, header.hasAlpha, (full) =>
    toPixels(openPixels(full).resize({ ...largestSize(full, edge), fit: 'fill' })),
  );
  return convert && header.icc ? toPixels(openWithProfile(pixels, header.icc)) : pixels;
}

async function decodeWithSharp(
  path: string,
  header: Metadata,
  edge: number,
  convert: boolean,
): Promise<Omit<Still, 'displayP3'>> {
  const shrink = header.format === 'jpeg' ? jpegShrink(header, edge) : 1;
  const loaded = shrunk(header.autoOrient, shrink);
  const size = largestSize(loaded, edge);
  // sharp shrinks on load only from a ratio of 3, and cannot do so on top of this libvips option, which forces it.
  const forced = shrink > 1 && loaded.width < size.width * 2;
  const image = sharp(forced ? `${path}[shrink=${shrink}]` : path, {
    autoOrient: true,
    ignoreIcc: !convert,
    limitInputPixels: false,
    failOn: header.format === 'jpeg' || header.format === 'png' ? 'none' : 'error',
  });
  const warnings: string[] = [];
  image.on('warning', (warning: string) => warnings.push(warning));
  const pixels = await toPixels(forced && size.width === loaded.width ? image : image.resize({ ...size, fit: 'fill' }));
  return { pixels, remarks: remarksOn(warnings.join('\n')) };
}

function shrunk({ width, height }: Size, factor: number): Size {
  return { width: Math.floor(width / factor), height: Math.floor(height / factor) };
}

function remarksOn(warnings: string): string[] {
  if (CUT_SHORT.test(warnings)) return ['It was cut short in transit, so only the part that arrived is shown.'];
  return CORRUPT.test(warnings) ? ['It is damaged, so part of it may look wrong.'] : [];
}
