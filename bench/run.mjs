// `npm run bench -- [NAME...] [OPTIONS]`. Every other .mjs file in this folder is a benchmark: a program that takes
// the options, prints its figures, and may import test support as `#test/NAME`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.replace(/\.mjs$/, ''));

const args = process.argv.slice(2);
const names = [];
while (args[0] === 'all' || known.includes(args[0])) names.push(args.shift());

if (names.length === 0 && args.includes('--help')) {
  console.log(`Usage: npm run bench -- [NAME...] [OPTIONS]

NAME is one of: ${known.join(', ')}, all. Without one it is photos.
Example: npm run bench -- photos ~/Pictures/holiday --rounds 5`);
  process.exit(0);
}

const hooks = new URL('support/typescript.mjs', import.meta.url).href;
for (const name of names.includes('all') ? known : names.length > 0 ? names : ['photos']) {
  console.log(`\n# ${name}\n`);
  const program = join(import.meta.dirname, `${name}.mjs`);
  const { status } = spawnSync(process.execPath, ['--import', hooks, program, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = status ?? 1;
}
if (names.length === 0) console.log(`\nAll the benchmarks: ${known.join(', ')}. Run one with: npm run bench -- NAME`);
