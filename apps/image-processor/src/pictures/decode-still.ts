import { readFile } from 'node:fs/promises';
import sharp, { type Metadata } from 'sharp';
import type { Message } from '#libs/i18n';
import { applyCodedColour, type CodedColour } from '../colour/coded-colour.js';
import { gamutOf } from '../colour/profiles.js';
import type { RenderTask } from '../decoders/messages.js';
import { type GainMap, readJpegGainMap } from '../gain-maps/read-gain-map.js';
import type { Exif } from '../metadata/exif.js';
import { jpegShrink, largestSize, type Dimensions } from '../renditions/sizes.js';
import { TRUNCATED_REMARK, isSingleColour, isHeifTruncated, remarksOnWarnings } from './truncation.js';
import { decodeHeic } from './decode-heic.js';
import { HeifPicture } from './heif.js';
import { openWithProfile, toPixels, type Pixels } from './pixels.js';

/** Upright, and at the size of the largest rendition. */
interface Decoded {
  pixels: Pixels;
  remarks: Message[];
  gainMap?: GainMap;
  /** Counts only where there is no profile. */
  coded?: CodedColour;
}

export interface Still extends Omit<Decoded, 'coded'> {
  displayP3: boolean;
}

/** sRGB and Display P3 pixels stay as they are, and all others are converted to sRGB. */
export async function decodeStill(task: RenderTask, header: Metadata, exif: Exif, edge: number): Promise<Still> {
  const gamut = header.space === 'cmyk' ? 'other' : gamutOf(header.icc);
  const decode = header.compression === 'hevc' ? readHeic : readOther;
  const { pixels, remarks, gainMap, coded } = await decode(task, header, exif, edge, gamut === 'other');
  if (remarks.length > 0 && isSingleColour(pixels)) throw new Error('Nothing of the picture could be read.');
  const displayP3 = coded && !header.icc ? applyCodedColour(pixels, coded) : gamut === 'display-p3';
  return { pixels, remarks, displayP3, gainMap: remarks.length > 0 ? undefined : gainMap };
}

async function readHeic(
  { path, limits }: RenderTask,
  header: Metadata,
  exif: Exif,
  edge: number,
  convert: boolean,
): Promise<Decoded> {
  const bytes = await readFile(path);
  const { pixels, ...decoded } = await decodeHeic({ bytes, header, exif }, edge, limits);
  return {
    ...decoded,
    pixels: convert && header.icc ? await toPixels(openWithProfile(pixels, header.icc)) : pixels,
    remarks: isHeifTruncated(bytes) ? [TRUNCATED_REMARK] : [],
  };
}

async function readOther(
  { path }: RenderTask,
  header: Metadata,
  exif: Exif,
  edge: number,
  convert: boolean,
): Promise<Decoded> {
  const coded = header.format === 'heif' ? new HeifPicture(await readFile(path)).codedColour() : undefined;
  const { pixels, remarks } = await decodeWithSharp(path, header, edge, convert);
  const gainMap = header.format === 'jpeg' ? await readJpegGainMap(path, header, exif, pixels) : undefined;
  return { pixels, remarks, coded, gainMap };
}

async function decodeWithSharp(path: string, header: Metadata, edge: number, convert: boolean): Promise<Decoded> {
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
  const warnings = new Set<string>();
  image.on('warning', (warning: string) => warnings.add(warning));
  const pixels = await toPixels(forced && size.width === loaded.width ? image : image.resize({ ...size, fit: 'fill' }));
  return { pixels, remarks: remarksOnWarnings(warnings) };
}

function shrunk({ width, height }: Dimensions, factor: number): Dimensions {
  return { width: Math.floor(width / factor), height: Math.floor(height / factor) };
}
