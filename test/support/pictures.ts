import { createHash } from 'node:crypto';
import sharp, { type Sharp } from 'sharp';

export interface PictureOptions {
  /** Of the picture as it is meant to be seen, whatever its orientation. */
  width?: number;
  height?: number;
  /** The same seed gives the same bytes. Without one, each picture is new. */
  seed?: number | string;
  format?: 'jpeg' | 'png' | 'webp' | 'avif' | 'gif' | 'tiff';
  /** EXIF orientation, 1 to 8. The pixels are stored turned, as a camera stores them. */
  orientation?: number;
  gps?: boolean | { latitude: number; longitude: number };
}

const LISBON = { latitude: 38.7139, longitude: -9.1394 };
let unseeded = 0;

/** A grainy landscape with a red mark in its top-left corner: see `markedCorner`. */
export async function picture(options: PictureOptions = {}): Promise<Buffer> {
  const { width = 1200, height = 800, seed = `unseeded ${++unseeded}`, format = 'jpeg', orientation, gps } = options;
  const pixels = paint(width, height, String(seed));
  const image = sharp(pixels, { raw: { width, height, channels: 3 }, limitInputPixels: false });
  if (orientation) turnForStorage(image, orientation).withMetadata({ orientation });
  if (gps) image.withExifMerge({ IFD3: gpsTags(gps === true ? LISBON : gps) });
  return image.toFormat(format).toBuffer();
}

/** Where the red mark is in the stored pixels, EXIF aside: 'top-left' if they are upright. */
export async function markedCorner(image: Buffer): Promise<string | undefined> {
  const side = 16;
  const pixels = await sharp(image).resize(side, side, { fit: 'fill' }).removeAlpha().raw().toBuffer();
  const corners = {
    'top-left': 0,
    'top-right': side - 1,
    'bottom-left': side * (side - 1),
    'bottom-right': side ** 2 - 1,
  };
  return Object.entries(corners).find(([, at]) => pixels[at * 3]! > 200 && pixels[at * 3 + 1]! < 60)?.[0];
}

function paint(width: number, height: number, seed: string): Uint8ClampedArray {
  const random = randomFrom(seed);
  const tinted = (colour: number[]) => colour.map((value) => value + (random() - 0.5) * 80);
  const sky = tinted([125, 170, 215]);
  const hills = [0.3, 0.5, 0.7].map((level) => {
    const [phase, waves] = [random() * 7, 3 + random() * 8];
    const ridge = Array.from({ length: width }, (_, x) => {
      const along = (x / width) * waves + phase;
      return height * (level + 0.1 * Math.sin(along) + 0.025 * Math.sin(along * 3.7));
    });
    return { ridge, colour: tinted([135 - level * 110, 165 - level * 90, 160 - level * 170]) };
  });

  const red = [255, 0, 0];
  const pixels = new Uint8ClampedArray(width * height * 3);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let colour = sky;
      for (const hill of hills) if (y > hill.ridge[x]!) colour = hill.colour;
      if (x < width / 8 && y < height / 8) colour = red;
      const light = (y / height) * 30 + (random() - 0.5) * 24;
      for (let channel = 0; channel < 3; channel++) pixels[at++] = colour[channel]! + light;
    }
  }
  return pixels;
}

function randomFrom(seed: string): () => number {
  let state = createHash('sha256').update(seed).digest().readUInt32BE();
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

/** The reverse of what a viewer does for each orientation. sharp mirrors first, then rotates. */
function turnForStorage(image: Sharp, orientation: number): Sharp {
  const angle = [0, 0, 180, 180, 270, 270, 90, 90][orientation - 1];
  return image.flop([2, 4, 5, 7].includes(orientation)).rotate(angle);
}

function gpsTags({ latitude, longitude }: typeof LISBON): Record<string, string> {
  const sexagesimal = (degrees: number) => {
    const hundredths = Math.round(Math.abs(degrees) * 360_000);
    return `${Math.floor(hundredths / 360_000)}/1 ${Math.floor(hundredths / 6000) % 60}/1 ${hundredths % 6000}/100`;
  };
  return {
    GPSLatitudeRef: latitude < 0 ? 'S' : 'N',
    GPSLatitude: sexagesimal(latitude),
    GPSLongitudeRef: longitude < 0 ? 'W' : 'E',
    GPSLongitude: sexagesimal(longitude),
  };
}
