// A task for a parser process, which does what a faulty parser might.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { message } from '#libs/i18n';
import { UnreadableMailError } from '#libs/mime';

export const ACTIONS = {
  pid: () => process.pid,
  describe: () => ({ pid: process.pid, variables: Object.keys(process.env) }),
  keep: async ({ openMail, keep }) => [await keep(openMail()), await keep(Buffer.from('small')), await keep([])],
  ignoreStorageError: ({ openMail, keep }) => keep(openMail()).catch(() => 'read'),
  ignoreReadError: ({ openMail }) => buffer(openMail()).catch(() => 'read'),
  breakOffFile({ openMail, keep }) {
    async function* brokenOff() {
      yield* openMail();
      ACTIONS.refuse();
    }
    return keep(brokenOff());
  },
  refuse() {
    throw new UnreadableMailError('empty', message('mailRefusal.empty'));
  },
  exhaustHeap() {
    for (const numbers = []; ;) numbers.push(numbers.length + 0.5);
  },
  exhaustBuffers() {
    for (const buffers = []; ;) if (buffers.length < 400) buffers.push(Buffer.alloc(2 ** 20, 1));
  },
  loop() {
    for (;;);
  },
  overflowStack: () => 1 + ACTIONS.overflowStack(),
  throwError: ({ missing }) => missing.property,
  throwLater: () =>
    new Promise(() =>
      setImmediate(() => {
        throw new Error('Thrown from a callback');
      }),
    ),
  neverEnd: () => new Promise(() => {}),
  getKilled: () => process.kill(process.pid, 'SIGKILL'),
  crashOnce(_, folder) {
    if (existsSync(join(folder, 'crashed'))) return 'read';
    writeFileSync(join(folder, 'crashed'), '');
    process.exit(1);
  },
};

export default { run: async ({ action, folder }, context) => ACTIONS[action](context, folder) };
