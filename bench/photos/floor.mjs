import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpuDuring } from '../support/cpu.mjs';

/** For JPEGs, their renditions by sharp alone. For HEICs, their decoding alone. */
export function startFloor() {
  const child = fork(new URL('floor-process.mjs', import.meta.url), { execArgv: [] });
  const failed = once(child, 'exit').then(() => Promise.reject(new Error('The floor could not read a photo.')));
  failed.catch(() => {});
  return {
    measure: (kind, paths) =>
      cpuDuring({ floor: [child.pid] }, () => {
        child.send({ kind, paths });
        return Promise.race([once(child, 'message'), failed]);
      }),
    stop: () => child.kill(),
  };
}
