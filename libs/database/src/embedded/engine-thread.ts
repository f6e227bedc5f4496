import { parentPort, workerData } from 'node:worker_threads';
import { openFolder } from './open-folder.js';

const postgres = await openFolder(workerData as string);

async function answer(message: Uint8Array | null): Promise<Uint8Array> {
  if (message === null) return postgres.close().then(() => new Uint8Array());
  // Only a start-up message begins with zero. A new client must not inherit a dropped one's transaction.
  if (message[0] === 0 && postgres.isInTransaction()) await postgres.exec('ROLLBACK');
  return postgres.execProtocolRawSync(message);
}

let previous = Promise.resolve();
parentPort?.on('message', (message: Uint8Array | null) => {
  // The answer is a view of a larger buffer, all of which would be copied to the other thread.
  previous = previous.then(async () => parentPort?.postMessage((await answer(message)).slice()));
});
parentPort?.postMessage('ready');
