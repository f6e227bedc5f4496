import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';

it('packs the program, and every file of the apps and libs that is not compiled into it', () => {
  const listing = execSync('npm pack --dry-run --json --ignore-scripts', { encoding: 'utf8', stdio: 'pipe' });
  const packed = JSON.parse(listing)[0].files.map(({ path }) => path);
  const assets = ['apps', 'libs']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => statSync(path).isFile() && !/\.ts$|\/\./.test(path))
    // The build copies the catalogue.
    .map((path) => (path.includes('/src/') ? `dist/${path}` : path));
  expect(assets).toContain('apps/web/assets/blog.css');
  expect(packed).toEqual(expect.arrayContaining([...assets, 'bin/mailroll.js', 'dist/apps/cli/src/main.js']));
});
