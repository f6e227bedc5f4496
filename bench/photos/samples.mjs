import { readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tempFolder } from '#test/folders';
import { heic } from '#test/heic';
import { picture } from '#test/pictures';

/** The JPEGs and HEICs of a folder, or else drawn ones of 12 megapixels. */
export async function samples(given) {
  // npm runs scripts in the package's root, wherever it was called.
  const folder = given ? resolve(process.env.INIT_CWD ?? '.', given) : await draw();
  const files = (pattern) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  const found = { jpeg: files(/\.jpe?g$/i), heic: files(/\.hei[cf]$/i) };
  if (found.jpeg.length === 0) throw new Error(`There is no JPEG in ${folder}.`);
  return found;
}

async function draw() {
  const folder = tempFolder('photos');
  for (let seed = 1; seed <= 6; seed++) {
    writeFileSync(join(folder, `${seed}.jpg`), await picture({ width: 4032, height: 3024, seed }));
  }
  for (const turns of [0, 1]) writeFileSync(join(folder, `${turns}.heic`), heic({ width: 4032, height: 3024, turns }));
  return folder;
}
