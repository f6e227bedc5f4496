import type { Exposure } from '#libs/rendering';

/** As a photographer would note it: `Pixel 8 · 6.9 mm · ƒ/1.7 · 1/250 s · ISO 50`. */
export function exposureLine({ camera, focalLength, aperture, shutter, iso }: Exposure): string {
  const rounded = (value: number): number => Number(value.toFixed(1));
  const settings = [
    focalLength && `${rounded(focalLength)} mm`,
    aperture && `ƒ/${rounded(aperture)}`,
    shutter && `${shutter < 0.3 ? `1/${Math.round(1 / shutter)}` : rounded(shutter)} s`,
    iso && `ISO ${iso}`,
  ];
  return [camera, ...settings.map((setting) => setting && setting.replace(' ', '\u00a0'))].filter(Boolean).join(' · ');
}
