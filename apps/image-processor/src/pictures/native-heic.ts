import type { CodedColour } from '../colour/coded-colour.js';
import type { MediaLimits } from '../limits.js';
import { type Dimensions, rotatedSize } from '../renditions/sizes.js';
import { ffmpegPipes, runFfmpeg } from '../videos/ffmpeg.js';
import { contentOf, type HeifItem, type StoredPicture } from './heif-items.js';
import { hevcStreamOf } from './hevc-stream.js';
import type { Pixels } from './pixels.js';

/** A smaller picture costs less in WebAssembly than starting ffmpeg does. */
const MIN_PIXELS = 2e6;
/** HEVC pads a picture to whole blocks. */
const MAX_PADDING = 64;
/** By the numbers of ITU-T H.273. 2 is "unspecified". */
const MATRICES: Record<number, string> = { 1: 'bt709', 2: 'bt601', 5: 'bt601', 6: 'bt601', 9: 'bt2020' };
/** For each number of anticlockwise quarter turns. */
const TURNS = [[], ['transpose=cclock'], ['hflip', 'vflip'], ['transpose=clock']];

export function suitsFfmpeg({ width, height, hasAlpha }: Dimensions & { hasAlpha: boolean }): boolean {
  return !hasAlpha && width * height >= MIN_PIXELS;
}

/** A picture of a HEIC file, and the upright size to scale it to. */
export interface WantedPicture {
  picture: StoredPicture;
  size: Dimensions;
}

/**
 * Decodes opaque pictures with one ffmpeg, since its start costs as much as a gain map does. It rejects at anything
 * unusual or damaged, and where there is no ffmpeg.
 */
export async function decodeHeicNatively(wanted: WantedPicture[], limits: MediaLimits): Promise<Pixels[]> {
  const args = [['-xerror', '-filter_threads', '1'], ...wanted.map(readingArguments), ...wanted.map(writingArguments)];
  const streams = wanted.map(({ picture }) => hevcStreamOf(picture.tiles));
  // This process and ffmpeg share the limit.
  const memoryMegabytes = limits.memoryMegabytes - process.memoryUsage.rss() / 2 ** 20;
  const { outputs, errors } = await runFfmpeg('ffmpeg', args.flat(), { ...limits, memoryMegabytes }, streams);
  return wanted.map(({ size: { width, height } }, index) => {
    const data = outputs[index];
    if (errors || data?.length !== width * height * 3) throw new Error(`ffmpeg left a part out. ${errors}`);
    return { data, width, height, channels: 3 };
  });
}

export function uprightSizeOf(picture: StoredPicture): Dimensions {
  return rotatedSize(sizeOf(picture), orientationOf(picture).turns);
}

/** What the container says of the colours, which overrides what the stream says. */
export function statedColourOf({
  properties,
  tiles,
}: StoredPicture): (CodedColour & { matrix: number; fullRange: boolean }) | undefined {
  const stated = [...properties, ...(tiles[0]?.properties ?? [])].find(
    ({ type, content }) => type === 'colr' && content.toString('latin1', 0, 4) === 'nclx',
  )?.content;
  return (
    stated && {
      primaries: stated.readUInt16BE(4),
      transfer: stated.readUInt16BE(6),
      matrix: stated.readUInt16BE(8),
      fullRange: stated.readUInt8(10) >= 0x80,
    }
  );
}

/** The tiles go in as the frames of one HEVC stream, which every release of ffmpeg reads. Probing would decode one twice. */
function readingArguments({ picture }: WantedPicture, index: number): string[] {
  const tile = sizeOf(picture.tiles[0] ?? picture);
  return [
    ['-err_detect', 'explode', '-threads', '1'],
    ['-max_pixels', String((tile.width + MAX_PADDING) * (tile.height + MAX_PADDING))],
    [
      '-protocol_whitelist',
      'pipe',
      '-nofind_stream_info',
      '-noautorotate',
      '-f',
      'hevc',
      '-i',
      ffmpegPipes(index).input,
    ],
  ].flat();
}

function writingArguments(wanted: WantedPicture, index: number): string[] {
  return [
    ['-map', `${index}:v`, '-vf', filtersFor(wanted).join(), '-frames:v', '1'],
    ['-threads', '1', '-f', 'rawvideo', ffmpegPipes(index).output],
  ].flat();
}

function filtersFor({ picture, size }: WantedPicture): string[] {
  const { tiles } = picture;
  const [stored, tile] = [sizeOf(picture), sizeOf(tiles[0] ?? picture)];
  const isGrid = picture.type === 'grid';
  const { columns, rows } = isGrid ? gridOf(picture) : { columns: 1, rows: 1 };
  const { filters: turning, turns } = orientationOf(picture);
  const isPlain = (one: HeifItem): boolean =>
    one.type === 'hvc1' && isSame(sizeOf(one), tile) && (!isGrid || orientationOf(one).filters.length === 0);
  const needed = { width: Math.ceil(stored.width / tile.width), height: Math.ceil(stored.height / tile.height) };
  const isRegular =
    isSame(needed, { width: columns, height: rows }) && tiles.length === columns * rows && tiles.every(isPlain);
  if (!isRegular) throw new Error('The picture is no plain grid of HEVC tiles.');

  const scaled = rotatedSize(size, turns);
  return [
    `crop=${tile.width}:${tile.height}:0:0:exact=1`,
    `tile=${columns}x${rows}`,
    `crop=${stored.width}:${stored.height}:0:0:exact=1`,
    `scale=${scaled.width}:${scaled.height}:flags=lanczos+accurate_rnd+full_chroma_int${colourOptions(picture)}`,
    // The scaler writes planes of RGB twice as fast as it writes whole pixels.
    'format=gbrp',
    ...turning,
    'format=rgb24',
  ];
}

function isSame(one: Dimensions, other: Dimensions): boolean {
  return one.width === other.width && one.height === other.height;
}

function sizeOf({ properties }: HeifItem): Dimensions {
  const content = contentOf(properties, 'ispe');
  return { width: content.readUInt32BE(4), height: content.readUInt32BE(8) };
}

function gridOf({ data }: HeifItem): { columns: number; rows: number } {
  return { rows: data.readUInt8(2) + 1, columns: data.readUInt8(3) + 1 };
}

function orientationOf({ properties }: HeifItem): { filters: string[]; turns: number } {
  let turns = 0;
  const filters = properties.flatMap(({ type, content }) => {
    if (type === 'clap') throw new Error('The picture is cropped.');
    if (type === 'imir') return content.readUInt8() & 1 ? 'hflip' : 'vflip';
    if (type !== 'irot') return [];
    turns += content.readUInt8() & 3;
    return TURNS[content.readUInt8() & 3] ?? [];
  });
  return { filters, turns };
}

function colourOptions(picture: StoredPicture): string {
  const stated = statedColourOf(picture);
  if (!stated) return '';
  const matrix = MATRICES[stated.matrix];
  if (!matrix) throw new Error('The picture has a rare colour matrix.');
  return `:in_color_matrix=${matrix}:in_range=${stated.fullRange ? 'full' : 'limited'}`;
}
