import fc from 'fast-check';
import sharp from 'sharp';
import { afterAll, describe, expect, it } from 'vitest';
import { decoders, flat } from '#test/decoding';
import { heic } from '#test/heic';
import { cameraName, exposureOf, readExif } from './exif.js';
import { locationFromExif, locationFromIso6709, toIso6709 } from './location.js';

const { render, close } = decoders();
afterAll(close);

const TAGS = {
  IFD0: { Make: 'Acme', Model: 'Snap 3', Artist: 'SECRET owner' },
  IFD2: {
    DateTimeOriginal: '2026:05:01 18:30:00',
    OffsetTimeOriginal: '+01:00',
    LensModel: 'Wide 4mm',
    FNumber: '18/10',
    ExposureTime: '1/250',
    ISOSpeedRatings: '200',
    FocalLength: '42/10',
    BodySerialNumber: 'SECRET serial',
  },
  IFD3: { GPSLatitudeRef: 'S', GPSLatitude: '33/1 51/1 36/1', GPSLongitudeRef: 'W', GPSLongitude: '70/1 30/1 0/1' },
};
const XMP = '<x:xmpmeta xmlns:x="adobe:ns:meta/"><place>SECRET place</place></x:xmpmeta>';

const tagged = (format: 'jpeg' | 'png' | 'webp' | 'avif') =>
  flat('teal', 400, 300).withExif(TAGS).withXmp(XMP).toFormat(format).toBuffer();
const taggedExif = async () => (await sharp(await tagged('jpeg')).metadata()).exif!;

describe.each([
  ['JPEG', () => tagged('jpeg')],
  ['PNG', () => tagged('png')],
  ['WebP', () => tagged('webp')],
  ['AVIF', () => tagged('avif')],
  ['HEIC', async () => heic({ exif: await taggedExif() })],
  [
    'animation',
    async () =>
      sharp([await tagged('png'), await flat('red', 400, 300).png().toBuffer()], { join: { animated: true } })
        .withExif(TAGS)
        .webp()
        .toBuffer(),
  ],
])('the metadata of a %s', (_, make) => {
  it('gives the exposure, and stays out of every rendition', async () => {
    const original = await make();
    expect(original.includes('SECRET')).toBe(true);
    const { exposure, files } = await render(original);
    expect(exposure).toEqual({
      takenAt: '2026-05-01T18:30:00+01:00',
      camera: 'Acme Snap 3',
      lens: 'Wide 4mm',
      aperture: 1.8,
      shutter: 0.004,
      iso: 200,
      focalLength: 4.2,
    });
    for (const file of files) {
      const { exif, xmp, iptc } = await sharp(file).metadata();
      expect([exif, xmp, iptc, file.includes('SECRET')]).toEqual([undefined, undefined, undefined, false]);
    }
  });

  it('gives up its location, and nothing else, where the blog opts in', async () => {
    for (const file of (await render(await make(), { keepLocation: true })).files) {
      const location = locationFromExif(readExif((await sharp(file).metadata()).exif));
      expect([location?.latitude, location?.longitude]).toEqual([expect.closeTo(-33.86), expect.closeTo(-70.5)]);
      expect(file.includes('SECRET')).toBe(false);
    }
  });
});

it('does not repeat a maker’s name', () => {
  expect(cameraName('NIKON CORPORATION', 'NIKON D750')).toBe('NIKON D750');
  expect(cameraName('Apple\0\0', ' iPhone 8 ')).toBe('Apple iPhone 8');
});

it('has no time for a clock that was never set', async () => {
  const jpeg = await flat('red')
    .withExif({ IFD2: { DateTimeOriginal: '0000:00:00 00:00:00' } })
    .jpeg()
    .toBuffer();
  expect((await render(jpeg)).exposure).toEqual({});
});

it('reads only values that Postgres can store from damaged EXIF', async () => {
  const exif = await taggedExif();
  const damage = fc.array(fc.tuple(fc.nat(exif.length - 1), fc.nat(255)), { maxLength: 12 });
  fc.assert(
    fc.property(damage, (changes) => {
      const block = Buffer.from(exif);
      for (const [at, byte] of changes) block[at] = byte;
      expect(JSON.stringify(exposureOf(readExif(block)))).not.toMatch(/\\u0000|\\ud|:null/);
    }),
    { numRuns: 500 },
  );
});

it('writes a video’s location as it reads it', () => {
  expect(toIso6709(locationFromIso6709('+08.7139-009.1334+028.516/')!)).toBe('+08.7139-009.1334/');
  expect(locationFromIso6709('+00.0000+000.0000/')).toBeUndefined();
});
