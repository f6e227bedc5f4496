import { execFileSync } from 'node:child_process';
import sharp from 'sharp';

const WINDOW = 8;
const [C1, C2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2];

/** For each of our sizes, from the largest down: the mean SSIM and bytes of ours and of each of WordPress's editors. */
export async function compareQuality(paths, decoders, peer) {
  const levels = [];
  for (const path of paths) {
    const ours = (await decoders.render('jpeg', path)).renditions.toReversed();
    const files = { Mailroll: ours.map(({ data }) => data) };
    for (const editor of peer.editors) files[editor] = await peer.resize(path, editor, ours);
    const original = await luma(path);
    for (const [level, size] of ours.entries()) {
      if (!Object.values(files).every((made) => made[level])) continue;
      const ideal = scaled(original, size);
      const scores = {};
      for (const [maker, made] of Object.entries(files)) {
        scores[maker] = { ssim: ssim(ideal, await luma(made[level])), bytes: made[level].length };
      }
      (levels[level] ??= []).push({ edge: Math.max(size.width, size.height), scores });
    }
  }
  return levels.filter(Boolean).map((photos) => {
    const mean = (read) => photos.reduce((sum, photo) => sum + read(photo), 0) / photos.length;
    const of = (maker) => ({
      ssim: mean(({ scores }) => scores[maker].ssim),
      bytes: mean(({ scores }) => scores[maker].bytes),
    });
    return { edge: Math.round(mean(({ edge }) => edge)), ours: of('Mailroll'), theirs: peer.editors.map(of) };
  });
}

/** Neither side converts a phone's colours, so the stored values are compared. */
async function luma(image) {
  const pixels = sharp(image, { autoOrient: true, ignoreIcc: true }).toColourspace('srgb');
  const { data: rgb, info } = await pixels.raw().toBuffer({ resolveWithObject: true });
  const data = new Uint8ClampedArray(info.width * info.height);
  for (let at = 0; at < data.length; at++)
    data[at] = 0.299 * rgb[at * 3] + 0.587 * rgb[at * 3 + 1] + 0.114 * rgb[at * 3 + 2];
  return { data, width: info.width, height: info.height };
}

/** By ffmpeg's Lanczos filter, which neither side uses. */
function scaled(original, { width, height }) {
  const raw = '-f rawvideo -pix_fmt gray';
  const line = `-v error ${raw} -s ${original.width}x${original.height} -i - -vf scale=${width}:${height}:flags=lanczos+accurate_rnd ${raw} -`;
  return { width, height, data: execFileSync('ffmpeg', line.split(' '), { input: original.data, maxBuffer: 2 ** 30 }) };
}

function ssim(one, other) {
  const { width, height } = one;
  if (other.width !== width || other.height !== height) throw new Error('The two pictures differ in size.');
  let [total, windows] = [0, 0];
  for (let top = 0; top + WINDOW <= height; top += WINDOW / 2) {
    for (let left = 0; left + WINDOW <= width; left += WINDOW / 2, windows++) {
      total += windowSsim(one.data, other.data, top * width + left, width);
    }
  }
  return total / windows;
}

function windowSsim(one, other, start, stride) {
  const count = WINDOW ** 2;
  let [sumA, sumB, squares, products] = [0, 0, 0, 0];
  for (let row = start; row < start + WINDOW * stride; row += stride) {
    for (let at = row; at < row + WINDOW; at++) {
      sumA += one[at];
      sumB += other[at];
      squares += one[at] ** 2 + other[at] ** 2;
      products += one[at] * other[at];
    }
  }
  const [a, b] = [sumA / count, sumB / count];
  const [variances, covariance] = [squares / count - a * a - b * b, products / count - a * b];
  return ((2 * a * b + C1) * (2 * covariance + C2)) / ((a * a + b * b + C1) * (variances + C2));
}
