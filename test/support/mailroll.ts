import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { secretsKeptFrom } from '#libs/settings';
import './exit-with-vitest.js';

export const BIN = fileURLToPath(new URL('../../bin/mailroll.js', import.meta.url));

export type Env = Record<string, string | undefined>;

export interface Launch {
  env?: Env;
  cwd?: string;
  input?: Buffer | string;
  /** Another copy of the program, such as an installed one. */
  bin?: string;
  /** Another release of Node. */
  node?: string;
}

/** Without S3 keys, AWS's library would ask the network for this machine's role. */
const ALWAYS = { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true' };

const living = new Set<ChildProcess>();
const killAll = () => living.forEach((child) => child.kill('SIGKILL'));
process.on('exit', killAll).prependOnceListener('disconnect', killAll);

/** Starts the built program, with none of this machine's own settings. */
export function launch(args: string[], { env, cwd, input, bin = BIN, node = process.execPath }: Launch = {}) {
  const child = spawn(node, [bin, ...args], { cwd, env: { ...ALWAYS, ...env } });
  living.add(child);
  const printed = { stdout: '', stderr: '', output: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      printed[name] += text;
      printed.output += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const exited = once(child, 'close').then(([code]) => {
    living.delete(child);
    return { code: code as number | null, ...printed };
  });
  return {
    pid: child.pid as number,
    exited,
    output: () => printed.output,
    running: () => living.has(child),
    signal: (signal: NodeJS.Signals) => void child.kill(signal),
    stop: (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), exited),
  };
}

export type Launched = ReturnType<typeof launch>;

/** A service's share of an installation's settings, as the manifests would give it. `up` gets all. */
export function settingsFor(service: string, env: Env): Env {
  if (service === 'up') return env;
  const told = service === 'web' && env.SMTP_URL ? { MAILROLL_SMTP_ELSEWHERE: 'true' } : {};
  return { ...env, ...told, ...Object.fromEntries(secretsKeptFrom(service).map((name) => [name, undefined])) };
}

/** Runs a command to its end. */
export function mailroll(args: string[], options?: Launch) {
  return launch(args, options).exited;
}
