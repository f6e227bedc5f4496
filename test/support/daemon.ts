import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Account } from './accounts.js';
import './exit-with-vitest.js';
import { removeFolder } from './folders.js';

// Runs a server until standard input closes, which it does however the test process ends,
// and then ends whatever is left in the server's process group.
const LEASH = `
  signal=$1; shift
  exec 3<&0
  ulimit -n "$(ulimit -Hn)" 2>/dev/null
  "$@" 3<&- &
  server=$!
  { read -r _ <&3; while kill -s "$signal" "$server"; do sleep 5; done; } &
  wait "$server"
  kill -s KILL 0`;

const START_TIMEOUT_MS = 90_000;

export interface DaemonOptions {
  command: string[];
  /** Its working folder, which holds `server.log` and goes with `destroy`. */
  folder: string;
  /** Resolves once the server takes clients, and rejects before that. */
  probe: () => Promise<unknown>;
  account?: Account;
  stopSignal?: 'TERM' | 'INT' | 'KILL';
}

/** Starts a server that cannot outlive the tests. It keeps its ports and data from `stop` to `start`. */
export async function startDaemon({ command, folder, probe, account, stopSignal = 'TERM' }: DaemonOptions) {
  const logFile = join(folder, 'server.log');
  const log = () => readFileSync(logFile, 'utf8');
  let leash: ChildProcess | undefined;
  const running = () => leash?.exitCode === null && leash.signalCode === null;

  async function start(): Promise<void> {
    if (running()) return;
    const output = openSync(logFile, 'a');
    leash = spawn('sh', ['-c', LEASH, 'leash', stopSignal, ...command], {
      ...account,
      cwd: folder,
      detached: true,
      stdio: ['pipe', output, output],
    });
    closeSync(output);
    await once(leash, 'spawn');
    await untilReady();
  }

  async function untilReady(): Promise<void> {
    const deadline = Date.now() + START_TIMEOUT_MS;
    for (;;) {
      try {
        return void (await probe());
      } catch (cause) {
        if (!running() || Date.now() > deadline) {
          await stop();
          throw new Error(`${command[0]} did not start. Its log ends:\n${log().slice(-2000)}`, { cause });
        }
        await sleep(50);
      }
    }
  }

  async function stop(): Promise<void> {
    if (!leash || !running()) return;
    leash.stdin?.destroy();
    await once(leash, 'exit');
  }

  async function restart(): Promise<void> {
    await stop();
    await start();
  }

  async function destroy(): Promise<void> {
    await stop();
    await removeFolder(folder);
  }

  await start();
  return { start, stop, restart, destroy, log };
}

/** Connects, sends `request` if there is one, and rejects unless the answer matches. */
export async function expectAnswer(port: number, expected: RegExp, request?: string): Promise<void> {
  const socket = connect(port, '127.0.0.1').setEncoding('utf8');
  socket.setTimeout(15_000, () => socket.destroy(new Error(`Port ${port} is silent.`)));
  if (request) socket.write(request);
  let answer = '';
  for await (const chunk of socket) {
    answer += chunk;
    if (answer.includes('\n')) break;
  }
  if (!expected.test(answer)) throw new Error(`Port ${port} answered ${JSON.stringify(answer)}.`);
}
