// The program that makes one icon. It has a process of its own, since it decodes an upload.
import sharp from 'sharp';
import { prepareChildProcess } from '#libs/processes';
import type { IconReply, IconTask } from './icon-process.js';

/** What a phone's home screen asks for. */
const EDGE = 192;
const CLEAR = '#0000';

sharp.cache(false);
sharp.concurrency(1);
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({ operation: ['Jpeg', 'Png', 'Webp', 'Nsgif'].map((name) => `VipsForeignLoad${name}`) });

const { watch } = prepareChildProcess();

process.on('message', async ({ picture, memoryMegabytes }: IconTask) => {
  watch({ memoryMegabytes });
  const reply: IconReply = { icon: await makeIcon(picture).catch(() => null) };
  process.send?.(reply, () => {});
});
process.send?.('ready' satisfies IconReply, () => {});

/** A photo fills the square. A logo with transparent parts stays whole, on a ground against which it shows. */
async function makeIcon(picture: Buffer): Promise<Buffer> {
  const squared = (fit: 'cover' | 'contain'): Promise<Buffer> =>
    sharp(picture, { autoOrient: true, failOn: 'error' })
      .resize(EDGE, EDGE, { fit, background: CLEAR })
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer();
  const filled = await squared('cover');
  const isLogo = filled.some((value, at) => at % 4 === 3 && value < 250);
  const pixels = isLogo ? await squared('contain') : filled;
  return sharp(pixels, { raw: { width: EDGE, height: EDGE, channels: 4 } })
    .flatten({ background: isPale(pixels) ? '#1c1c1c' : '#fff' })
    .png({ palette: true })
    .toBuffer();
}

function isPale(pixels: Buffer): boolean {
  let balance = 0;
  for (let at = 0; at < pixels.length; at += 4) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = pixels.subarray(at, at + 4);
    balance += alpha * (0.3 * red + 0.6 * green + 0.1 * blue - 170);
  }
  return balance > 0;
}
