#!/usr/bin/env node
import { existsSync } from 'node:fs';

const main = new URL('../dist/apps/cli/src/main.js', import.meta.url);

if (existsSync(main)) {
  await import(main);
} else {
  console.error('Mailroll is not built yet. In its folder, run `npm start`, or `npm ci` to build without starting.');
  // A mail server keeps the mail and tries again on this code, as it must during an upgrade.
  process.exitCode = process.argv[2] === 'deliver' ? 75 : 1;
}
