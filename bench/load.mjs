// How long an author waits, and what more mail costs. docs/performance.md explains the method.
import { loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import setUpServers from '#test/global-setup';
import { howToInstall, installed } from '#test/programs';
import { measureIdle } from './load/idle.mjs';
import { measureMemory } from './load/memory.mjs';
import { measureVolume } from './load/volume.mjs';
import { measureWaits } from './load/waits.mjs';
import { samples } from './photos/samples.mjs';
import { startSystem, SYSTEM_NEEDS } from './support/system.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '7' },
    posts: { type: 'string', default: '20000' },
    skip: { type: 'string', default: '' },
    help: { type: 'boolean' },
  },
});
const missing = SYSTEM_NEEDS.filter((program) => !installed(program));
if (values.help || missing.length > 0) {
  console.log(
    missing.map(howToInstall).join('\n') ||
      'Usage: npm run bench -- load [FOLDER] [--rounds N] [--posts N] [--skip waits,idle,memory,volume]',
  );
  process.exit(values.help ? 0 : 1);
}

const tearDown = setUpServers();
const system = await startSystem({ onNotice: (notice) => (notice.at = performance.now()) });
try {
  console.log(`Load average at the start: ${loadavg()[0].toFixed(1)}\n`);
  if (!values.skip.includes('waits'))
    await measureWaits(system, (await samples(positionals[0])).jpeg, Number(values.rounds));
  if (!values.skip.includes('idle')) await measureIdle(system);
  if (!values.skip.includes('memory')) await measureMemory(system, Number(values.posts));
  if (!values.skip.includes('volume')) await measureVolume(system);
} finally {
  await system.stop();
  await tearDown();
}
