import fc from 'fast-check';
import type { Browser, Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openBrowser } from '#test/browser';
import { colourAt, decoders, distance, flat } from '#test/decoding';
import { heic } from '#test/heic';
import { needs } from '#test/needs';
import { openWithProfile, toPixels } from '../pictures/pixels.js';
import { applyCodedColour } from './coded-colour.js';
import { displayP3Profile, gamutOf } from './profiles.js';

const { render, close } = decoders();
afterAll(close);

const profileOf = async (image: Buffer) => (await sharp(image).metadata()).icc;

/** Display P3, but for a purer green: a profile that no shortcut knows. */
async function oddProfile() {
  const profile = Buffer.from(await displayP3Profile());
  const tagStart = (name: string) => profile.readUInt32BE(profile.indexOf(name) + 4);
  for (const [name, change] of [
    ['gXYZ', -6000],
    ['rXYZ', 6000],
  ] as const) {
    profile.writeInt32BE(profile.readInt32BE(tagStart(name) + 8) + change, tagStart(name) + 8);
  }
  return profile;
}

it('knows sRGB and Display P3 by their numbers, and nothing else', async () => {
  const builtIn = async (name: string) => profileOf(await flat('red').withIccProfile(name).jpeg().toBuffer());
  const profiles = [await builtIn('srgb'), await builtIn('p3'), await builtIn('cmyk'), await oddProfile()];
  expect(profiles.map(gamutOf)).toEqual(['srgb', 'display-p3', 'other', 'other']);
  fc.assert(fc.property(fc.uint8Array({ maxLength: 400 }), (bytes) => gamutOf(Buffer.from(bytes)) === 'other'));
});

it('shows CMYK as it would print, not by subtracting the inks', async () => {
  const cmyk = await flat('#b47850').withIccProfile('cmyk').toColourspace('cmyk').jpeg({ quality: 98 }).toBuffer();
  expect((await sharp(cmyk).metadata()).space).toBe('cmyk');
  const { largest } = await render(cmyk);
  // ImageMagick's reading of the same file. By subtraction it would be 180, 102, 50.
  expect(distance(await colourAt(largest, 9, 9), [180, 118, 74, 255])).toBeLessThan(12);
  expect(await profileOf(largest)).toBeUndefined();
});

it('never publishes the sender’s own profile, which can name a device', async () => {
  const profile = Buffer.from(await displayP3Profile());
  profile.write('SECRET', 48);
  const { files } = await render(heic({ profile }));
  for (const file of files) expect(await profileOf(file)).toEqual(await displayP3Profile());
});

it('takes Display P3 from a HEIC that states it by number', async () => {
  const stating = async (primaries: number) => (await render(heic({ coded: { primaries, transfer: 13 } }))).largest;
  expect([gamutOf(await profileOf(await stating(12))), await profileOf(await stating(1))]).toEqual([
    'display-p3',
    undefined,
  ]);
});

// ITU-R BT.2408 puts an 18% grey card at 38% in both: 26 nits against white’s 203, which is 101 in sRGB.
it.each([
  ['PQ', 16],
  ['HLG', 18],
])('brings %s to an ordinary screen, with grey grey and highlights unclipped', (_, transfer) => {
  const data = Buffer.from([0, 97, 190, 215].flatMap((value) => [value, value, value]));
  applyCodedColour({ data, width: 4, height: 1, channels: 3 }, { primaries: 9, transfer });
  expect(data[0]).toBe(0);
  expect(distance(data.subarray(3, 6), [101, 101, 101])).toBeLessThan(3);
  expect(data[6]).toBeGreaterThan(220);
  expect(data[9]).toBeGreaterThan(data[6]!);
});

needs('chromium')('to Chromium, which has decoders and colour management of its own', () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    browser = await openBrowser();
    page = await browser.newPage();
  });
  afterAll(() => browser.close());

  /** The mean colour of a patch, on a Display P3 screen. */
  const onScreen = (image: Buffer, top = 8): Promise<number[]> =>
    page.evaluate(`(async () => {
      const bytes = Uint8Array.from(atob('${image.toString('base64')}'), (letter) => letter.charCodeAt(0));
      const screen = new OffscreenCanvas(32, 32).getContext('2d', { colorSpace: 'display-p3' });
      screen.drawImage(await createImageBitmap(new Blob([bytes])), -8, -${top});
      const { data } = screen.getImageData(0, 0, 32, 32);
      return [0, 1, 2, 3].map((channel) => data.reduce((sum, value, at) => sum + (at % 4 === channel ? value : 0), 0) / 1024);
    })()`);

  const withProfile = async (image: ReturnType<typeof flat>, profile: Buffer) =>
    openWithProfile(await toPixels(image), profile).keepIccProfile();

  it.each([
    ['a Display P3 JPEG, outside sRGB', flat('#f01e14'), displayP3Profile, 'jpeg'],
    ['a transparent Display P3 PNG', flat('#f01e14').ensureAlpha(0.8), displayP3Profile, 'png'],
    ['a Display P3 AVIF', flat('#f01e14'), displayP3Profile, 'avif'],
    ['a JPEG with an unusual profile', flat('#b47850'), oddProfile, 'jpeg'],
  ] as const)('%s looks the same before and after', async (_, image, profile, format) => {
    const untagged = await onScreen(await image.clone().png().toBuffer());
    const original = await (await withProfile(image, await profile())).toFormat(format).toBuffer();
    const expected = await onScreen(original);
    expect(distance(untagged, expected)).toBeGreaterThan(8);
    expect(distance(await onScreen((await render(original)).largest), expected)).toBeLessThan(3);
  });

  it.each([
    ['Display P3', displayP3Profile, 8],
    ['an unusual profile', oddProfile, 70],
  ])('a HEIC in %s looks like a PNG of the same pixels and profile', async (_, profile, top) => {
    const untagged = (await render(heic())).largest;
    const expected = await onScreen(await (await withProfile(sharp(untagged), await profile())).png().toBuffer(), top);
    expect(distance(await onScreen(untagged, top), expected)).toBeGreaterThan(5);
    const { largest } = await render(heic({ profile: await profile() }));
    expect(distance(await onScreen(largest, top), expected)).toBeLessThan(3);
  });
});
