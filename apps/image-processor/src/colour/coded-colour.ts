import type { Pixels } from '../pictures/pixels.js';
import { srgbToLinear } from './profiles.js';

/** How HEIC and AVIF state their colours when they have no profile: by the numbers of ITU-T H.273. */
export interface CodedColour {
  primaries: number;
  transfer: number;
}

const BT_2020 = 9;
const P3_D65 = 12;
const PQ = 16;
const HLG = 18;

const BT_2020_TO_P3 = [1.3436, -0.2822, -0.0614, -0.0653, 1.0758, -0.0105, 0.0028, -0.0196, 1.0168] as const;
const UNCHANGED = [1, 0, 0, 0, 1, 0, 0, 0, 1] as const;
/** Light up to here is shown as it is, and all that is brighter shares the rest. */
const KNEE = 0.6;
const STEPS = 4095;

/** Brings BT.2020 and HDR pixels, in place, to what an ordinary screen shows. True if they are then Display P3. */
export function applyCodedColour(pixels: Pixels, { primaries, transfer }: CodedColour): boolean {
  const hdr = transfer === PQ || transfer === HLG;
  if (hdr || primaries === BT_2020) {
    const toLight = transfer === PQ ? pqToLight : transfer === HLG ? hlgToLight : srgbToLinear;
    convert(pixels, toLight, primaries === BT_2020 ? BT_2020_TO_P3 : UNCHANGED, hdr);
  }
  return primaries === BT_2020 || primaries === P3_D65;
}

function convert(
  { data, channels }: Pixels,
  toLight: (signal: number) => number,
  matrix: typeof BT_2020_TO_P3 | typeof UNCHANGED,
  hdr: boolean,
): void {
  const light = Float32Array.from({ length: 256 }, (_, value) => toLight(value / 255));
  const signal = Uint8Array.from({ length: STEPS + 1 }, (_, step) => Math.round(255 * linearToSrgb(step / STEPS)));
  const lightAt = (at: number): number => light[data[at] ?? 0] ?? 0;
  const encode = (value: number): number => signal[Math.round(Math.min(1, Math.max(0, value)) * STEPS)] ?? 0;
  for (let at = 0; at < data.length; at += channels) {
    const r = lightAt(at);
    const g = lightAt(at + 1);
    const b = lightAt(at + 2);
    // One gain for all three keeps a highlight's hue.
    const gain = hdr ? highlightGain(Math.max(r, g, b)) : 1;
    data[at] = encode(gain * (matrix[0] * r + matrix[1] * g + matrix[2] * b));
    data[at + 1] = encode(gain * (matrix[3] * r + matrix[4] * g + matrix[5] * b));
    data[at + 2] = encode(gain * (matrix[6] * r + matrix[7] * g + matrix[8] * b));
  }
}

function highlightGain(light: number): number {
  const excess = light - KNEE;
  return excess <= 0 ? 1 : (KNEE + ((1 - KNEE) * excess) / (excess + 1 - KNEE)) / light;
}

/** 1 is paper white: 203 nits, by ITU-R BT.2408. */
function pqToLight(signal: number): number {
  const power = signal ** (1 / 78.84375);
  return (10_000 / 203) * (Math.max(0, power - 0.8359375) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578125);
}

/** As on a screen of 1,000 nits. */
function hlgToLight(signal: number): number {
  const scene = signal <= 0.5 ? signal ** 2 / 3 : (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return (1000 / 203) * scene ** 1.2;
}

function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}
