import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import sharp, { type Metadata, type Sharp } from 'sharp';
import type { Exif } from '../metadata/exif.js';
import { readXmp } from '../metadata/xmp.js';
import { openPixels, type Pixels, toPixels } from '../pictures/pixels.js';
import { type Dimensions, fitWithin, longEdge } from '../renditions/sizes.js';
import { appleToStandard, parametersFromApple } from './apple.js';
import { APP1, APP2, findSegment, type ReadBytes, segmentsOf } from './jpeg-segments.js';
import { furtherPictures, MULTI_PICTURE_SIGNATURE } from './multi-picture.js';
import { type GainMapParameters, ISO_SIGNATURE, parametersFromIso, parametersFromXmp } from './parameters.js';

const XMP_SIGNATURE = 'http://ns.adobe.com/xap/1.0/\0';
/** What a viewer does for each EXIF orientation. sharp mirrors first, then rotates. */
const ANGLES = [0, 0, 180, 180, 270, 90, 90, 270];
const MIRRORED = [2, 4, 5, 7];
const MAX_ASPECT_DIFFERENCE = 0.02;

/** How much brighter an HDR screen shows each part of a photo. It is pixels and numbers, and none of the file's bytes. */
export interface GainMap {
  pixels: Pixels;
  grey: boolean;
  parameters: GainMapParameters;
}

interface StoredMap {
  image: Sharp;
  description: MapDescription;
}

export interface MapDescription {
  parameters: GainMapParameters;
  /** Turns each sample into the standard's. */
  table?: Uint8Array;
}

/** Upright, and at most half the size of the decoded `picture`. A map that is broken never costs the photo. */
export async function readJpegGainMap(
  path: string,
  header: Metadata,
  exif: Exif,
  picture: Dimensions,
): Promise<GainMap | undefined> {
  try {
    const stored = await mapInJpeg(path, header, exif);
    if (!stored) return undefined;
    const small = await toPixels(
      stored.image.resize({ ...gainMapSize(await stored.image.metadata(), picture), fit: 'fill' }),
    );
    const { orientation = 1 } = header;
    const upright = openPixels(small)
      .flop(MIRRORED.includes(orientation))
      .rotate(ANGLES[orientation - 1] ?? 0);
    return toGainMap(orientation === 1 ? small : await toPixels(upright), stored.description, picture);
  } catch {
    return undefined;
  }
}

/** Among a HEIC's auxiliary pictures. The others are depth maps and mattes. */
export async function findGainMapAmong<Picture extends { size: Dimensions; xmp: Buffer | undefined }>(
  pictures: Picture[],
  { width, height }: Metadata,
  exif: Exif,
): Promise<(Picture & { description: MapDescription }) | undefined> {
  for (const picture of pictures) {
    if (picture.size.width * picture.size.height > width * height) continue;
    const description = await describeMap(undefined, picture.xmp, exif).catch(() => undefined);
    if (description) return { ...picture, description };
  }
  return undefined;
}

export function gainMapSize(map: Dimensions, picture: Dimensions): Dimensions {
  return fitWithin(map, longEdge(picture) / 2);
}

/** Reads a few bytes of each segment, so that a photo without a map is not read twice. */
async function mapInJpeg(path: string, { width, height }: Metadata, exif: Exif): Promise<StoredMap | undefined> {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const read: ReadBytes = (at, length) => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(length, size - at)));
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, at));
    };
    const index = findSegment(read, segmentsOf(read), APP2, MULTI_PICTURE_SIGNATURE);
    if (!index) return undefined;
    // The others are previews, depth maps and mattes.
    for (const { offset, bytes } of furtherPictures(index.content)) {
      const segments = segmentsOf(read, index.at + offset);
      const iso = findSegment(read, segments, APP2, ISO_SIGNATURE)?.content;
      const description = await describeMap(iso, findSegment(read, segments, APP1, XMP_SIGNATURE)?.content, exif);
      if (!description) continue;
      const options = { ignoreIcc: true, limitInputPixels: width * height };
      return { image: sharp(read(index.at + offset, bytes), options), description };
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

async function describeMap(
  iso: Buffer | undefined,
  xmp: Buffer | undefined,
  exif: Exif,
): Promise<MapDescription | undefined> {
  const standard = (iso && parametersFromIso(iso)) ?? parametersFromXmp(await readXmp(xmp, 'hdrgm'));
  if (standard) return { parameters: standard };
  const parameters = parametersFromApple(await readXmp(xmp, 'HDRGainMap'), exif);
  return parameters && { parameters, table: appleToStandard(parameters.maxHeadroom) };
}

/** From upright pixels, which it changes in place. */
export function toGainMap(
  pixels: Pixels,
  { parameters, table }: MapDescription,
  picture: Dimensions,
): GainMap | undefined {
  // An editor that crops a photo may leave its old map behind.
  const stretch = pixels.width / pixels.height / (picture.width / picture.height);
  if (Math.abs(stretch - 1) > MAX_ASPECT_DIFFERENCE) return undefined;
  const { data } = pixels;
  if (table) for (let at = 0; at < data.length; at++) data[at] = table[data[at] ?? 0] ?? 0;
  return { pixels, grey: parameters.channels.length === 1 && isGrey(pixels), parameters };
}

function isGrey({ data }: Pixels): boolean {
  for (let at = 0; at < data.length; at += 3) if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  return true;
}
