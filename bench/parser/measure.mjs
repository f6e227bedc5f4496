// Parses one kind of mail in a process of its own, and prints its CPU time and its peak memory above idle.
import { createHash } from 'node:crypto';
import { draftPost } from '../../dist/apps/parser/src/draft-post.js';
import { limitsOf } from '../../dist/apps/parser/src/limits.js';
import { discard } from '../../dist/apps/parser/src/parts/discard.js';
import { checkSettings } from '../../dist/libs/settings/src/index.js';
import { median } from '../support/cpu.mjs';
import { ATTACHMENTS, TEXTS } from './mails.mjs';

const [kind, size] = process.argv.slice(2);
const make = { ...ATTACHMENTS, ...TEXTS }[kind];
const limits = limitsOf(checkSettings('command', {}));
const context = { timeZone: 'UTC', receivedAt: new Date(), habits: new Set(), keep: discard, limits };

async function* streamOf(pieces) {
  for (const piece of pieces) yield typeof piece === 'string' ? Buffer.from(piece) : piece;
}

async function milliseconds(work, times = 1) {
  const before = process.cpuUsage();
  for (let run = 0; run < times; run++) await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

const parse = (pieces) => () => draftPost(streamOf(pieces()), context);

async function scaling(bytes) {
  await parse(() => make(20_000))();
  const idle = process.memoryUsage.rss();
  const [large, small] = [parse(() => make(bytes)), parse(() => make(bytes / 10))];
  // The first parse shows the memory, and warms the code up for both timings.
  await large();
  const megabytes = (process.resourceUsage().maxRSS * 1024 - idle) / 2 ** 20;
  return { megabytes, small: await milliseconds(small, 10), large: await milliseconds(large) };
}

/** The floor decodes the same base64 in one call and hashes it. */
async function onePhoto() {
  const pieces = [...ATTACHMENTS['one photo'](3.6e6)];
  const whole = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const { simpleParser } = await import('mailparser');
  const sides = {
    floor: () =>
      createHash('sha256')
        .update(Buffer.from(whole.toString('latin1', 300), 'base64'))
        .digest(),
    mailroll: parse(() => pieces),
    mailparser: () => simpleParser(whole),
  };
  const times = { floor: [], mailroll: [], mailparser: [] };
  for (let round = 0; round < 7; round++) {
    for (const [name, work] of Object.entries(sides))
      times[name].push(await milliseconds(work, name === 'mailparser' ? 2 : 20));
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}

console.log(JSON.stringify(make ? await scaling(Number(size)) : await onePhoto()));
