import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from '#test/folders';
import { launch } from '#test/mailroll';
import { cpuDuring, megabytes } from '../support/cpu.mjs';
import { until } from '../support/system.mjs';
import { printTable } from '../support/table.mjs';

/** After any work, V8 hands memory back in a few full collections, which are over within this time. */
const SECONDS = 300;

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

  const idle = () => cpuDuring({ ...groups, up: [up.pid] }, () => sleep(SECONDS * 1000));
  const periods = [await idle(), await idle()];
  const shares = (names) => periods.map((spent) => (100 * names.reduce((sum, name) => sum + spent[name], 0)) / SECONDS);
  const row = (label, names, pid) => [
    label,
    ...shares(names).map((share) => share.toFixed(2)),
    pid ? Math.round(megabytes(pid)) : '',
  ];
  const verdict = (names) => `< 1${shares(names)[1] >= 1 ? '  MISSED' : ''}`;
  const parts = Object.keys(groups);
  printTable([
    ['Idle, % of a core', 'First five minutes', 'Next five', 'MB', 'Target'],
    [...row('mailroll up', ['up'], up.pid), verdict(['up'])],
    [...row('Seven processes, Postgres and Redis', parts), verdict(parts)],
    ...parts.map((name) => row(`  ${name}`, [name], groups[name][0])),
  ]);
  await up.stop();
}
