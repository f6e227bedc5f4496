import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from '#test/folders';
import { launch } from '#test/mailroll';
import { cpuDuring, megabytes } from '../support/cpu.mjs';
import { until } from '../support/system.mjs';
import { printTable } from '../support/table.mjs';

const SETTLING_SECONDS = 40;
const SECONDS = 60;

/** Both ways of running, each watching one mailbox in which nothing happens. */
export async function measureIdle({ groups, env, dovecot }) {
  const cwd = tempFolder('laptop');
  const ports = { MAILROLL_WEB_PORT: '0', MAILROLL_ADMIN_PORT: '0', MAILROLL_OPS_PORT: '0', MAILROLL_INBOX_PORT: '0' };
  const mailbox = {
    MAILROLL_MAILBOX_URL: dovecot.url('laptop@example.org'),
    NODE_EXTRA_CA_CERTS: env.NODE_EXTRA_CA_CERTS,
  };
  const up = launch(['up'], { cwd, env: { ...ports, ...mailbox, MAILROLL_DATA_DIR: cwd } });
  await until('up', () => up.output().includes('is running'));
  await sleep(SETTLING_SECONDS * 1000);

  const { up: embedded, ...parts } = await cpuDuring({ ...groups, up: [up.pid] }, () => sleep(SECONDS * 1000));
  const share = (seconds) => ((100 * seconds) / SECONDS).toFixed(2);
  const verdict = (seconds) => `< 1${seconds / SECONDS >= 0.01 ? '  MISSED' : ''}`;
  const total = Object.values(parts).reduce((sum, seconds) => sum + seconds);
  printTable([
    ['Idle', '% of a core', 'MB', 'Target'],
    ['mailroll up', share(embedded), Math.round(megabytes(up.pid)), verdict(embedded)],
    ['Seven processes, Postgres and Redis', share(total), '', verdict(total)],
    ...Object.entries(parts).map(([name, seconds]) => [
      `  ${name}`,
      share(seconds),
      Math.round(megabytes(groups[name][0])),
    ]),
  ]);
  await up.stop();
}
