import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { openFolder } from './open-folder.js';

/** One file of Postgres's log. */
const LEAST_FREE_BYTES = 16 * 2 ** 20;

const folder = workerData as string;
const postgres = await openFolder(folder).catch(explain);

/** When Postgres cannot go on, all that comes out of WebAssembly is “Aborted()”. */
function explain(cause: unknown): never {
  const { bavail, bsize } = statfsSync(dirname(folder));
  if (bavail * bsize >= LEAST_FREE_BYTES) throw cause;
  throw new Error(`The disk that holds ${folder} is full. Nothing stored is lost: free some space, and start again.`, {
    cause,
  });
}

async function answer(message: Uint8Array | null): Promise<Uint8Array> {
  if (message === null) return postgres.close().then(() => new Uint8Array());
  // Only a start-up message begins with zero. A new client must not inherit a dropped one's transaction.
  if (message[0] === 0 && postgres.isInTransaction()) await postgres.exec('ROLLBACK');
  return postgres.execProtocolRawSync(message);
}

let previous = Promise.resolve();
parentPort?.on('message', (message: Uint8Array | null) => {
  // The answer is a view of a larger buffer, all of which would be copied to the other thread.
  previous = previous.then(async () => parentPort?.postMessage((await answer(message).catch(explain)).slice()));
});
parentPort?.postMessage('ready');
