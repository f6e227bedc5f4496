// What `npm start` and `npm test` do first: install and build, each only when it is due.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19) || major === 21 || (major === 22 && minor < 13)) {
  console.error(`Mailroll needs Node 20.19, 22.13 or a later LTS, and this is ${process.version}. See nodejs.org.`);
  process.exit(1);
}

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

// npm writes its own list of what is installed last, so an interrupted install is seen too.
const installed = packagesIn('node_modules/.package-lock.json');
const complete = Object.entries(packagesIn('package-lock.json')).every(
  ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
);

if (!complete) {
  console.error('Installing…');
  // No dependency needs an install script.
  const install = 'npm ci --include=dev --ignore-scripts --no-audit --loglevel=error';
  const { status } = spawnSync(install, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

await import('./build.mjs');
