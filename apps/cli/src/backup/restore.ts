import { open } from 'node:fs/promises';
import { leftToDoAfterRestore, restore } from '#libs/installation';
import { loadSettings } from '#libs/settings';
import { openDirectly } from '../runtime/open-directly.js';
import { contentsOf } from './contents.js';

export async function restoreCommand(file: string): Promise<void> {
  const source = file === '-' ? process.stdin : (await open(file)).createReadStream({ highWaterMark: 1 << 20 });
  await openDirectly('restore', loadSettings('command'), async ({ database, storage, settings }) => {
    const summary = await restore(source, database, storage);
    console.log(`Restored ${contentsOf(summary)}.`);
    for (const task of await leftToDoAfterRestore(summary, database, storage, settings)) console.log(`- ${task}`);
  });
}
