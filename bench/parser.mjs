// What the parser costs: for one photo against the floor, and in time and memory at the limits.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ATTACHMENTS, TEXTS } from './parser/mails.mjs';
import { printTable } from './support/table.mjs';

const measure = (...args) =>
  JSON.parse(
    execFileSync(process.execPath, [join(import.meta.dirname, 'parser/measure.mjs'), ...args], { timeout: 300_000 }),
  );

const photo = measure();
const row = (label, time) => [label, `${time.toFixed(1)} ms`, (time / photo.floor).toFixed(1)];
printTable([
  ['A mail with 3.6 MB of base64', 'CPU', 'Times the floor'],
  row('Floor: decode and hash', photo.floor),
  row('Mailroll, to a finished draft', photo.mailroll),
  row('mailparser alone', photo.mailparser),
]);

const kinds = [
  ...Object.keys(ATTACHMENTS).map((kind) => [kind, 149]),
  ...Object.keys(TEXTS).map((kind) => [kind, 4.9]),
];
printTable([
  ['Mail', 'Size', 'CPU', 'Times that of a tenth', 'Peak above idle'],
  ...kinds.map(([kind, size]) => {
    const { megabytes, small, large } = measure(kind, String(size * 2 ** 20));
    return [kind, `${size} MB`, `${large.toFixed(0)} ms`, (large / small).toFixed(1), `${megabytes.toFixed(0)} MB`];
  }),
]);
