import sharp from 'sharp';

export interface Scene {
  name: string;
  width: number;
  height: number;
  /** From the top down to the horizon. */
  sky: [string, string, string];
  land: string;
  /** How far across the sun stands, from 0 to 1. */
  sun: number;
}

const RIDGES = 6;

/** Hills that fade into haze, as a JPEG. */
export function paintScene(scene: Scene): Promise<Buffer> {
  const { width, height, sky, sun } = scene;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <linearGradient id="sky" x2="0" y2="0.6">
      ${sky.map((colour, index) => `<stop offset="${index / 2}" stop-color="${colour}"/>`).join('')}
    </linearGradient>
    <radialGradient id="sun">
      <stop offset="0.1" stop-color="#fffbea"/>
      <stop offset="0.12" stop-color="#fff3d0" stop-opacity="0.45"/>
      <stop offset="1" stop-color="#fff3d0" stop-opacity="0"/>
    </radialGradient>
    <rect width="100%" height="100%" fill="url(#sky)"/>
    <circle cx="${width * sun}" cy="${height * 0.38}" r="${width * 0.3}" fill="url(#sun)"/>
    ${Array.from({ length: RIDGES }, (_, index) => ridge(scene, index)).join('')}
  </svg>`;
  return sharp(Buffer.from(svg)).jpeg({ quality: 90 }).toBuffer();
}

/** A sum of ever finer waves. Nearer ridges stand lower and hide more of the sky's colour. */
function ridge({ width, height, sky, land, sun }: Scene, index: number): string {
  const points = [];
  for (let x = 0; x <= width + 8; x += 8) {
    let y = 0.5 + index * 0.082;
    for (let wave = 1; wave <= 6; wave++) {
      y -= (0.09 / 2.1 ** wave) * Math.sin((x / width) * 2.6 * 2.05 ** wave + wave * (index * 2.4 + sun * 40));
    }
    points.push(`${x},${(y * height).toFixed(1)}`);
  }
  const outline = `points="0,${height} ${points.join(' ')} ${width + 8},${height}"`;
  return `<polygon ${outline} fill="${sky[1]}"/><polygon ${outline} fill="${land}" opacity="${(index + 1) / RIDGES}"/>`;
}
