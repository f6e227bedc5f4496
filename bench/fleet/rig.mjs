import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { startDovecot } from '#test/dovecot';
import { tempFolder } from '#test/folders';
import { launch, mailroll } from '#test/mailroll';
import { freePort } from '#test/ports';
import { startPostgres } from '#test/postgres';
import { startRedis } from '#test/redis';
import { startWiretap } from '#test/wiretap';

export async function until(condition, pauseMs = 50) {
  for (const deadline = Date.now() + 600_000; Date.now() < deadline; await sleep(pauseMs)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Waited ten minutes for ${condition}`);
}

/** A fetcher and the admin API as processes of their own, on a real Postgres, Redis and Dovecot. */
export async function startRig() {
  const servers = await Promise.all([startDovecot(), startPostgres(), startRedis()]);
  const [dovecot, postgres, redis] = servers;
  const cwd = tempFolder('mailroll');
  const env = {
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    NODE_EXTRA_CA_CERTS: dovecot.caFile,
    MAILROLL_SENDERS: 'ana@example.org',
    MAILROLL_DATA_DIR: cwd,
    MAILROLL_SECRET: randomUUID(),
    MAILROLL_ADMIN_TOKEN: randomUUID(),
    MAILROLL_ADMIN_PORT: String(await freePort()),
    MAILROLL_OPS_PORT: '0',
  };
  const migrated = await mailroll(['migrate'], { env, cwd });
  if (migrated.code !== 0) throw new Error(migrated.output);

  async function run(service) {
    const started = launch(['run', service], { env, cwd });
    await until(() => !started.running() || started.output().includes(`${service} is running`));
    if (!started.running()) throw new Error(started.output());
    return started;
  }

  let [fetcher, admin] = await Promise.all([run('fetcher'), run('admin-api')]);
  const tap = await startWiretap(dovecot.ports.imap);
  const sql = new pg.Client(postgres.url);
  await sql.connect();

  const count = async (rows, ...values) => (await sql.query(`SELECT count(*)::int FROM ${rows}`, values)).rows[0].count;
  const allWatched = () =>
    until(async () => (await count(`mailboxes WHERE NOT paused AND health <> 'watching'`)) === 0, 250);
  const smallMail = () =>
    Buffer.from(`From: ana@example.org\r\nSubject: ${randomUUID()}\r\n\r\n${'Words.\r\n'.repeat(250)}`);

  async function post(path, body = {}) {
    const headers = { authorization: `Bearer ${env.MAILROLL_ADMIN_TOKEN}`, 'content-type': 'application/json' };
    const response = await fetch(`http://127.0.0.1:${env.MAILROLL_ADMIN_PORT}/api/v1${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  }

  const add = (url) => post('/blogs/main/mailboxes', { url });
  const timed = await add(tap.url(dovecot.url('timed@example.org', 'imap')));
  await allWatched();

  async function append(user, raw) {
    const imap = await dovecot.client(user);
    await imap.append('INBOX', raw).finally(() => imap.close());
  }

  /** From the server's EXISTS on the wire to the line that the fetcher logs after its commit. */
  async function timeOneMail() {
    let announcedAt;
    tap.overhear = (bytes) => void (bytes.includes(' EXISTS\r\n') && (announcedAt ??= Date.now()));
    const raw = smallMail();
    await append('timed@example.org', raw);
    const newest = 'SELECT id FROM mails WHERE mailbox_id = $1 AND subject = $2';
    const subject = /Subject: (\S+)/.exec(raw)[1];
    const { id } = await until(async () => (await sql.query(newest, [timed.id, subject])).rows[0], 20);
    const line = await until(
      () =>
        fetcher
          .output()
          .split('\n')
          .findLast((one) => one.includes(id)),
      20,
    );
    return Date.parse(JSON.parse(line).time) - announcedAt;
  }

  async function pausedMailbox(user, scheme) {
    const { id } = await add(dovecot.url(user, scheme));
    await allWatched();
    await post(`/mailboxes/${id}/pause`);
    const owner = await dovecot.client(user);
    return {
      append: (raw) => owner.append('INBOX', raw),
      resume: () => owner.logout().then(() => post(`/mailboxes/${id}/resume`)),
      stored: () => count('mails WHERE mailbox_id = $1 AND raw_key IS NOT NULL', id),
    };
  }

  return {
    fetcher: () => fetcher,
    smallMail,
    timeOneMail,
    pausedMailbox,
    async addMailboxes(many) {
      for (let index = 0; index < many; index++) await add(`${dovecot.url(`idle${index}@example.org`)}?tls=required`);
      await allWatched();
    },
    pauseAll: () => sql.query('UPDATE mailboxes SET paused = true, holder_id = NULL'),
    async freshFetcher() {
      await fetcher.stop();
      return (fetcher = await run('fetcher'));
    },
    async destroy() {
      await Promise.all([sql.end(), fetcher.stop(), admin.stop()]);
      await Promise.all([tap, ...servers].map((server) => server.destroy()));
    },
  };
}
