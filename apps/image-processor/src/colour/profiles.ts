import sharp from 'sharp';

export type Gamut = 'srgb' | 'display-p3' | 'other';

/** Red, green and blue as XYZ under D50, which is how a profile states them. */
const PRIMARIES: [Gamut, number[]][] = [
  ['srgb', [0.4361, 0.2225, 0.0139, 0.3851, 0.7169, 0.0971, 0.1431, 0.0606, 0.7141]],
  ['display-p3', [0.5151, 0.2412, -0.0011, 0.292, 0.6922, 0.0419, 0.1571, 0.0666, 0.7841]],
];

/**
 * Recognises the two profiles that phones use, so that their pixels need no conversion. It goes by the numbers: names
 * vary, and Samsung's P3 profile has "sRGB" in its name.
 */
export function gamutOf(profile: Buffer | undefined): Gamut {
  if (!profile) return 'srgb';
  try {
    const tags = readTags(profile);
    const tag = (name: string): Buffer => tags.get(name) ?? Buffer.alloc(0);
    // A table takes precedence over the primaries and curves.
    if (tags.has('A2B0') || !['rTRC', 'gTRC', 'bTRC'].every((name) => isSrgbCurve(tag(name)))) return 'other';
    const stated = ['rXYZ', 'gXYZ', 'bXYZ'].flatMap((name) => [8, 12, 16].map((at) => fixedPoint(tag(name), at)));
    const match = PRIMARIES.find(([, known]) =>
      known.every((value, at) => Math.abs(value - (stated[at] ?? 9)) < 0.002),
    );
    return match?.[0] ?? 'other';
  } catch {
    return 'other';
  }
}

let ownProfile: Buffer | undefined;

/** Renditions carry this in place of the sender's profile, which can name a device and its serial number. */
export async function displayP3Profile(): Promise<Buffer> {
  if (ownProfile) return ownProfile;
  const dot = sharp({ create: { width: 1, height: 1, channels: 3, background: 'black' } });
  const { icc } = await sharp(await dot.withIccProfile('p3').jpeg().toBuffer()).metadata();
  if (!icc) throw new Error('This build of sharp has no Display P3 profile.');
  return (ownProfile = icc);
}

export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function readTags(profile: Buffer): Map<string, Buffer> {
  const tags = new Map<string, Buffer>();
  for (let index = 0; index < profile.readUInt32BE(128); index++) {
    const at = 132 + index * 12;
    const start = profile.readUInt32BE(at + 4);
    tags.set(profile.toString('latin1', at, at + 4), profile.subarray(start, start + profile.readUInt32BE(at + 8)));
  }
  return tags;
}

function isSrgbCurve(curve: Buffer): boolean {
  return [0.03, 0.1, 0.25, 0.5, 0.75, 1].every(
    (x) => Math.abs(curveAt(curve, x) - srgbToLinear(x)) < 0.0005 + x * 0.002,
  );
}

/** NaN for the forms of curve that cannot be sRGB's. */
function curveAt(curve: Buffer, x: number): number {
  const form = curve.toString('latin1', 0, 4);
  if (form === 'curv' && curve.readUInt32BE(8) > 2) {
    const position = x * (curve.readUInt32BE(8) - 1);
    const [below, above] = [Math.floor(position), Math.ceil(position)];
    const entry = (index: number): number => curve.readUInt16BE(12 + index * 2) / 65_535;
    return entry(below) + (entry(above) - entry(below)) * (position - below);
  }
  if (form !== 'para' || curve.readUInt16BE(8) < 3) return NaN;
  const parameter = (index: number): number => fixedPoint(curve, 12 + index * 4);
  return x < parameter(4) ? parameter(3) * x : (parameter(1) * x + parameter(2)) ** parameter(0);
}

function fixedPoint(bytes: Buffer, at: number): number {
  return bytes.readInt32BE(at) / 65_536;
}
