import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { removeFolder, tempFolder } from './folders.js';
import { shareCluster } from './postgres.js';

export default function setup(): () => Promise<void> {
  const folder = tempFolder('mailroll-test', tmpdir());
  process.env.TEST_RUN_FOLDER = folder;
  const sweeper = sweepIfKilled(folder);
  const stopCluster = shareCluster();

  return async () => {
    await stopCluster();
    await removeFolder(folder);
    sweeper.kill();
  };
}

/** Its input closes when this process dies. It then gives the servers a moment to stop. */
function sweepIfKilled(folder: string) {
  return spawn('sh', ['-c', 'read -r _; sleep 5; rm -rf "$1"', 'sweeper', folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
}
