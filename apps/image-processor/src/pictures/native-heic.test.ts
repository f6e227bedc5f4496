import fc from 'fast-check';
import sharp from 'sharp';
import { expect, it, onTestFinished, vi } from 'vitest';
import { decoders } from '#test/decoding';
import { tempFolder } from '#test/folders';
import { heic, type HeicOptions } from '#test/heic';
import { needs } from '#test/needs';
import { xmp } from '#test/photo-tags';
import { markedCorner } from '#test/pictures';
import { mediaLimitsOf } from '../decoders/from-settings.js';
import { scaledTo } from '../renditions/sizes.js';
import { decodeHeic } from './decode-heic.js';
import { storedPictures } from './heif-items.js';
import { HeifPicture } from './heif.js';
import { decodeHeicNatively } from './native-heic.js';
import { type Pixels, resizePixels } from './pixels.js';

const SRGB = { primaries: 1, transfer: 13 };
const LARGE = { width: 2048, height: 1024 };

async function natively(file: Buffer) {
  const header = await sharp(file).metadata();
  const wanted = { picture: storedPictures(file).primary, size: scaledTo(header, 400) };
  return (await decodeHeicNatively([wanted], mediaLimitsOf()))[0]!;
}

function meanDifference(one: Pixels, other: Pixels): number {
  return one.data.reduce((sum, sample, at) => sum + Math.abs(sample - other.data[at]!), 0) / one.data.length;
}

function withGainMap(): Buffer {
  const map =
    'xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0" hdrgm:GainMapMax="2" hdrgm:HDRCapacityMax="2"';
  return heic({ width: 1536, height: 1536, turns: 1, auxiliaryXmp: xmp(map) });
}

async function decoded(bytes: Buffer) {
  return decodeHeic({ bytes, header: await sharp(bytes).metadata(), exif: {} }, 800, mediaLimitsOf());
}

/** Its tiles' bytes are noise, after their headers. */
function damaged(file: Buffer): Buffer {
  storedPictures(file).primary.tiles.at(-1)!.data.fill(0xff, 4, 200);
  return file;
}

needs('ffmpeg')('a HEIC in ffmpeg', () => {
  it.for<HeicOptions>([
    {},
    { turns: 1 },
    { turns: 2 },
    { turns: 3, mirror: 'left-right' },
    { mirror: 'top-bottom' },
    { coded: { ...SRGB, matrix: 1 } },
    { coded: { ...SRGB, matrix: 9, limitedRange: true } },
  ])('has the pixels that libheif gives, with %j', async (options) => {
    const file = heic({ width: 801, height: 603, ...options });
    const ours = await natively(file);
    expect(meanDifference(ours, await resizePixels(new HeifPicture(file).decode(false), ours))).toBeLessThan(1);
  });

  it('is given up if a tile is damaged or missing, or its colours are rare', async () => {
    const file = () => heic({ width: 1024, height: 1024 });
    await expect(natively(damaged(file()))).rejects.toThrow();
    await expect(natively(file().subarray(0, -100))).rejects.toThrow('cut short');
    await expect(natively(heic({ coded: { ...SRGB, matrix: 8 } }))).rejects.toThrow('rare colour matrix');
  });

  it('brings the gain map that libheif gives, without starting libheif', async () => {
    const libheif = vi.spyOn(HeifPicture.prototype, 'codedColour');
    onTestFinished(() => libheif.mockRestore());
    const quick = (await decoded(withGainMap())).gainMap!;
    expect(libheif).not.toHaveBeenCalled();
    vi.stubEnv('PATH', tempFolder('empty'));
    const slow = (await decoded(withGainMap()).finally(vi.unstubAllEnvs)).gainMap!;
    expect(libheif).toHaveBeenCalled();
    expect(quick).toMatchObject({ pixels: { width: 400, height: 400 }, parameters: slow.parameters });
    expect(meanDifference(quick.pixels, slow.pixels)).toBeLessThan(1);
  });

  it('is shown whole though its gain map is damaged', async () => {
    const file = withGainMap();
    storedPictures(file).auxiliaries[0]!.data.fill(0xff);
    const [broken, whole] = [await decoded(file), await decoded(withGainMap())];
    expect(broken.gainMap).toBeUndefined();
    expect(meanDifference(broken.pixels, whole.pixels)).toBeLessThan(1);
  });

  it('gives the same renditions as where ffmpeg is not installed', async () => {
    const render = async () => {
      const started = decoders();
      onTestFinished(started.close);
      return (await started.render(heic({ ...LARGE, turns: 1, coded: { ...SRGB, primaries: 12 } }))).largest;
    };
    const quick = await render();
    vi.stubEnv('PATH', tempFolder('empty'));
    const slow = await render().finally(vi.unstubAllEnvs);
    const facts = async (image: Buffer) => {
      const { width, height, icc } = await sharp(image).metadata();
      return { width, height, icc, corner: await markedCorner(image) };
    };
    expect(await facts(quick)).toEqual(await facts(slow));
    expect(await facts(quick)).toMatchObject({ width: 1024, height: 2048, icc: expect.any(Buffer) });
    // The two round differently, which shows that each was used.
    expect(quick.equals(slow)).toBe(false);
  });
});

it('finds only bytes of the file, or throws, whatever is changed in a HEIC’s index', () => {
  const whole = heic({ width: 1024, height: 600, auxiliaryXmp: xmp('') });
  const change = fc.tuple(fc.nat(whole.indexOf('mdat')), fc.nat(255));
  fc.assert(
    fc.property(fc.array(change, { maxLength: 3 }), (changes) => {
      const file = Buffer.from(whole);
      for (const [at, byte] of changes) file[at] = byte;
      try {
        const { primary, auxiliaries } = storedPictures(file);
        return [primary, ...auxiliaries].every(({ tiles }) => tiles.every(({ data }) => file.includes(data)));
      } catch (error) {
        return changes.length > 0 && /^(The file lacks|A (box|list) of the file)/.test((error as Error).message);
      }
    }),
  );
});
