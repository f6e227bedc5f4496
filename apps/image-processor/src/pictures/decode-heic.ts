import type { Metadata } from 'sharp';
import type { CodedColour } from '../colour/coded-colour.js';
import { findGainMapAmong, type GainMap, gainMapSize, toGainMap } from '../gain-maps/read-gain-map.js';
import type { MediaLimits } from '../limits.js';
import type { Exif } from '../metadata/exif.js';
import { type Dimensions, largestSize } from '../renditions/sizes.js';
import { storedPictures } from './heif-items.js';
import { HeifPicture } from './heif.js';
import { decodeHeicNatively, statedColourOf, suitsFfmpeg, uprightSizeOf } from './native-heic.js';
import { type Pixels, resizePixels } from './pixels.js';

interface HeicFile {
  bytes: Buffer;
  header: Metadata;
  exif: Exif;
}

interface DecodedHeic {
  /** Upright, at the size of the largest rendition, and in the file's own colours. */
  pixels: Pixels;
  coded: CodedColour | undefined;
  gainMap: GainMap | undefined;
}

/** The container's own rotation is the one that counts. EXIF only repeats it, and is not applied on top. */
export async function decodeHeic(file: HeicFile, edge: number, limits: MediaLimits): Promise<DecodedHeic> {
  // ffmpeg is only quicker. Whatever it cannot do goes to libheif, which alone decides that a file is unusable.
  const quick = suitsFfmpeg(file.header) && (await withFfmpeg(file, edge, limits).catch(() => undefined));
  return quick || withLibheif(file, edge);
}

async function withFfmpeg(
  { bytes, header, exif }: HeicFile,
  edge: number,
  limits: MediaLimits,
): Promise<DecodedHeic | undefined> {
  const { primary, auxiliaries } = storedPictures(bytes);
  const upright = uprightSizeOf(primary);
  if (upright.width !== header.width || upright.height !== header.height) return undefined;
  const size = largestSize(upright, edge);
  const described = auxiliaries.filter(({ xmp }) => xmp);
  const map = await findGainMapAmong(
    described.map((one) => ({ ...one, size: uprightSizeOf(one) })),
    header,
    exif,
  );
  const wanted = [{ picture: primary, size }, ...(map ? [{ picture: map, size: gainMapSize(map.size, size) }] : [])];
  const [pixels, mapPixels] = await decodeHeicNatively(wanted, limits);
  const gainMap = map && mapPixels && toGainMap(mapPixels, map.description, size);
  return pixels && { pixels, coded: statedColourOf(primary), gainMap };
}

async function withLibheif(file: HeicFile, edge: number): Promise<DecodedHeic> {
  const heif = new HeifPicture(file.bytes);
  const coded = heif.codedColour();
  const full = heif.decode(file.header.hasAlpha);
  const pixels = await ownCopy(full, largestSize(full, edge));
  // A map that is broken never costs the photo.
  return { pixels, coded, gainMap: await gainMapByLibheif(heif, file, pixels).catch(() => undefined) };
}

async function gainMapByLibheif(
  heif: HeifPicture,
  { header, exif }: HeicFile,
  picture: Dimensions,
): Promise<GainMap | undefined> {
  const map = await findGainMapAmong(heif.auxiliaryPictures(), header, exif);
  if (!map) return undefined;
  const full = map.decode();
  return toGainMap(await ownCopy(full, gainMapSize(full, picture)), map.description, picture);
}

/** The decoded bytes are in libheif's memory, which any call can move. */
async function ownCopy(decoded: Pixels, size: Dimensions): Promise<Pixels> {
  const resized = await resizePixels(decoded, size);
  return resized === decoded ? { ...decoded, data: Buffer.from(decoded.data) } : resized;
}
