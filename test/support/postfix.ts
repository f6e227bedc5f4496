import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { account } from './accounts.js';
import { certificates } from './certificates.js';
import { expectAnswer, startDaemon } from './daemon.js';
import { tempFolder } from './folders.js';
import { freePort } from './ports.js';
import { mainCf, masterCf, saslConf } from './postfix-config.js';
import { programPath } from './programs.js';

export type Postfix = Awaited<ReturnType<typeof startPostfix>>;

const user = 'blog';
const password = 'p@ss/w ord';

/** STARTTLS on `ports.submission`, TLS on `ports.smtps`. `extraConfig` overrides, `extraServices` adds. */
export async function startPostfix({
  mechanisms = ['PLAIN', 'LOGIN', 'CRAM-MD5', 'DIGEST-MD5', 'NTLM'],
  extraConfig = '',
  extraServices = '',
} = {}) {
  const programs = dirname(programPath('postfix'));
  const run = (program: string, args: string[], input?: string) =>
    execFileSync(join(programs, program), args, { input, encoding: 'utf8', stdio: 'pipe' }).trim();
  const ports = { submission: await freePort(), smtps: await freePort() };

  const folder = tempFolder('postfix');
  for (const name of ['config/sasl', 'queue', 'data', 'delivered']) mkdirSync(join(folder, name), { recursive: true });
  const passwordFile = join(folder, 'passwords');
  run('saslpasswd2', ['-c', '-p', '-f', passwordFile, '-u', 'localhost', user], password);
  giveTo('postfix', passwordFile);
  giveTo('postfix', join(folder, 'data'));
  giveTo('nobody', join(folder, 'delivered'));

  const configDir = join(folder, 'config');
  writeConfig(join(configDir, 'main.cf'), mainCf(folder, extraConfig));
  writeConfig(join(configDir, 'master.cf'), masterCf(ports) + extraServices);
  writeConfig(join(configDir, 'sasl/smtpd.conf'), saslConf(passwordFile, mechanisms));
  // This makes the folders of the queue.
  run('postfix', ['-c', configDir, 'check']);

  const daemon = await startDaemon({
    command: [join(run('postconf', ['-c', configDir, '-h', 'daemon_directory']), 'master'), '-c', configDir],
    folder,
    probe: () => expectAnswer(ports.submission, /^220/),
  });

  /** The mails delivered so far, one for each recipient. Delivery follows acceptance, so poll. */
  function received(): Buffer[] {
    const inbox = join(folder, 'delivered/all/new');
    const files = existsSync(inbox) ? readdirSync(inbox).map((name) => join(inbox, name)) : [];
    return files.toSorted((a, b) => deliveredAt(a) - deliveredAt(b)).map((file) => readFileSync(file));
  }

  return { ...daemon, ports, user, password, caFile: certificates().caFile, configDir, received };
}

/** In microseconds, from a Maildir name such as `1700000000.V801I2aM123456.localhost`. */
function deliveredAt(file: string): number {
  const [, seconds, microseconds] = /(\d+)\.V\w+M(\d+)\.[^/]+$/.exec(file) ?? [];
  return Number(seconds) * 1e6 + Number(microseconds);
}

function giveTo(owner: string, path: string): void {
  const { uid, gid } = account(owner);
  chownSync(path, uid, gid);
}

// Postfix waits before it reads a file that has only just changed.
function writeConfig(file: string, content: string): void {
  writeFileSync(file, `${content}\n`);
  const earlier = new Date(Date.now() - 60_000);
  utimesSync(file, earlier, earlier);
}
