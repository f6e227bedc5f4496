// Compiles into dist/, unless dist/ was made from these very sources.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const STAMP_FILE = 'dist/.sources';

const sources = ['apps', 'libs']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /(?<!\.test)\.ts$|\.json$/.test(path))
  .sort();

const hash = createHash('sha256');
for (const path of ['tsconfig.json', 'package.json', ...sources]) hash.update(path).update(readFileSync(path));
const stamp = hash.digest('hex');

if (!existsSync(STAMP_FILE) || readFileSync(STAMP_FILE, 'utf8') !== stamp) {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  // Checking types would take most of the time and change nothing in dist/. `npm run typecheck` does it.
  const { status } = spawnSync(process.execPath, [compiler, '--noCheck'], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(STAMP_FILE, stamp);
}
