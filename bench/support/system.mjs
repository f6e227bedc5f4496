import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import pg from 'pg';
import { startDovecot } from '#test/dovecot';
import { tempFolder } from '#test/folders';
import { mail } from '#test/mail';
import { launch, mailroll } from '#test/mailroll';
import { freePort } from '#test/ports';
import { startPostgres } from '#test/postgres';
import { startRedis } from '#test/redis';
import { startSmtpSink } from '#test/smtp-sink';
import { cpuDuring } from './cpu.mjs';

export const SYSTEM_NEEDS = ['postgres', 'redis', 'dovecot', 'openssl'];

const SERVICES = ['fetcher', 'parser', 'image-processor', 'notifier', 'publisher', 'web', 'admin-api'];
const PATIENCE_MS = 300_000;

/** Seven processes, Postgres and Redis, reading a Dovecot mailbox over TLS. The mail servers' CPU is not counted. */
export async function startSystem({ onNotice, settings, bin, withMailbox = true } = {}) {
  const servers = await Promise.all([
    startPostgres(),
    startRedis(),
    withMailbox ? startDovecot() : undefined,
    startSmtpSink({ onMail: onNotice }),
  ]);
  const [postgres, redis, dovecot, sink] = servers;
  const [cwd, webPort] = [tempFolder('mailroll'), await freePort()];
  const env = {
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    SMTP_URL: sink.url,
    NODE_EXTRA_CA_CERTS: dovecot?.caFile,
    MAILROLL_MAILBOX_URL: dovecot?.url('blog@example.org'),
    MAILROLL_MAIL_FROM: 'blog@example.org',
    MAILROLL_SENDERS: 'ana@example.org',
    MAILROLL_SENDER_LIMIT: 'off',
    MAILROLL_UNVERIFIED_DRAFT_LIMIT: 'off',
    MAILROLL_DATA_DIR: cwd,
    MAILROLL_SECRET: randomBytes(32).toString('hex'),
    MAILROLL_ADMIN_TOKEN: randomBytes(32).toString('hex'),
    MAILROLL_WEB_PORT: String(webPort),
    MAILROLL_ADMIN_PORT: String(await freePort()),
    ...settings,
  };
  const migrated = await mailroll(['migrate'], { env, cwd, bin });
  if (migrated.code !== 0) throw new Error(migrated.output);
  const services = await Promise.all(SERVICES.map((name) => startService(name, env, cwd, bin)));
  const groups = Object.fromEntries(services.map(({ pid }, index) => [SERVICES[index], [pid]]));
  Object.assign(groups, { Postgres: [await pidOfPostgres(postgres.url)], Redis: [await pidOfRedis(redis.url)] });

  const webUrl = `http://127.0.0.1:${webPort}`;

  return {
    async measure(_kind, paths) {
      const subject = `Photos ${randomBytes(4).toString('hex')}`;
      const raw = await mail({ subject, text: 'A day out.', photos: paths.map(madeUnique) });
      return cpuDuring(groups, () => publishByMail({ dovecot, sink, webUrl }, raw, subject, paths.length));
    },
    env,
    services: SERVICES,
    groups,
    postgres,
    dovecot,
    sink,
    webUrl,
    processorPid: groups['image-processor'][0],
    async stop() {
      await Promise.all(services.map((service) => service.stop()));
      await Promise.all(servers.map((server) => server?.destroy()));
    },
  };
}

/** As its author would: sends the mail, opens the notice's link, and presses Publish. */
export async function publishByMail({ dovecot, sink, webUrl }, raw, title, photos) {
  await dovecot.deliver('blog@example.org', raw);
  const notice = await until('a notice', () => sink.mails.find(({ parsed }) => parsed.subject.includes(title)));
  const [link] = notice.parsed.text.match(/http\S+\/review\/[\w-]+/);
  const body = hiddenFields(await (await fetch(link)).text());
  body.set('action', 'publish');
  await (await fetch(link, { method: 'POST', body })).text();
  const item = await until(`the post “${title}”`, async () => {
    const { items } = await (await fetch(`${webUrl}/feed.json`)).json();
    return items.find((one) => one.title === title);
  });
  const shown = item.content_html.match(/<img /g)?.length;
  if (shown !== photos) throw new Error(`The post shows ${shown} of its ${photos} photos.`);
}

export async function startService(name, env, cwd, bin) {
  const port = await freePort();
  const service = launch(['run', name], { cwd, bin, env: { ...env, MAILROLL_OPS_PORT: String(port) } });
  await until(name, async () => {
    if (!service.running()) throw new Error(service.output());
    return (await fetch(`http://127.0.0.1:${port}/readyz`).catch(() => undefined))?.ok;
  });
  return service;
}

/** An empty box at the end, which every reader passes over, so that no cache and no duplicate check can help. */
export function madeUnique(path) {
  return Buffer.concat([readFileSync(path), Buffer.from('\0\0\0\x10free'), randomBytes(8)]);
}

export function hiddenFields(page) {
  const attribute = (tag, name) => new RegExp(`${name}="([^"]*)"`).exec(tag)?.[1];
  const inputs = page.match(/<input[^>]*type="hidden"[^>]*>/g) ?? [];
  return new URLSearchParams(
    Object.fromEntries(inputs.map((tag) => [attribute(tag, 'name'), attribute(tag, 'value')])),
  );
}

export async function until(what, look, pauseMs = 250) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end;) {
    await sleep(pauseMs);
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Waited too long for ${what}.`);
}

export async function pidOfPostgres(url) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query(`SELECT pg_read_file('postmaster.pid') AS text`).finally(() => client.end());
  return parseInt(rows[0].text);
}

async function pidOfRedis(url) {
  const client = new Redis(url);
  return Number(/process_id:(\d+)/.exec(await client.info('server').finally(() => client.disconnect()))[1]);
}
