// The memory of `up` when idle, and of `restore`, on the embedded database. docs/performance.md explains the method.
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDovecot } from '#test/dovecot';
import { tempFolder } from '#test/folders';
import setUpServers from '#test/global-setup';
import { mail } from '#test/mail';
import { launch, mailroll } from '#test/mailroll';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { startSmtpSink } from '#test/smtp-sink';
import { peakMegabytes, treeMegabytes } from './support/cpu.mjs';
import { parseSides, ratioOf } from './support/sides.mjs';
import { publishByMail, until } from './support/system.mjs';
import { printTable } from './support/table.mjs';

// By then the decoders have had their five idle minutes, and the database its first vacuum.
const { sides, posts, seconds } = parseSides('footprint [--posts N] [--seconds N]', { posts: 500, seconds: 420 });

const tearDown = setUpServers();
try {
  // The other side is the older, so both can restore what it has saved.
  const archive = await backupWithPosts(sides.at(-1).bin);
  const figures = await Promise.all(sides.map(({ bin }) => measure(bin, archive)));
  const row = (label) => {
    const each = figures.map((side) => side[label]);
    return [label, ...each.map(Math.round), ratioOf(each.map((one) => [one]))];
  };
  printTable([
    ['Resident MB, with children', ...sides.map(({ name }) => name), 'Ratio'],
    ...Object.keys(figures[0]).map(row),
  ]);
} finally {
  await tearDown();
}

async function measure(bin, archive) {
  const [restored, used] = [tempFolder('restored'), tempFolder('used')];
  const peak = await peakOfRestore(bin, archive, restored);
  cpSync(restored, used, { recursive: true });
  const ups = await Promise.all([startUp(bin, tempFolder('new')), startUp(bin, restored), startUsedUp(bin, used)]);
  await sleep(seconds * 1000);
  const [first, later, afterPost] = ups.map(({ pid }) => treeMegabytes(pid));
  await Promise.all(ups.map((up) => up.stop()));
  return {
    [`restore of ${posts} posts, at its peak`]: peak,
    'up, idle after its first start': first,
    'up, idle after a later start, with those posts': later,
    'up, watching a mailbox, idle after a post by mail': afterPost,
  };
}

/** The most that the command and its children held at once. */
async function peakOfRestore(bin, archive, cwd) {
  const restore = launch(['restore', archive], { bin, cwd, env: { MAILROLL_DATA_DIR: cwd } });
  let peak = 0;
  for (; restore.running(); await sleep(20)) {
    // The command's own peak may fall between two samples.
    peak = Math.max(peak, treeMegabytes(restore.pid), peakMegabytes(restore.pid) ?? 0);
  }
  if ((await restore.exited).code !== 0) throw new Error(restore.output());
  return peak;
}

/** As a family has it: a mailbox is watched, and a phone's photo from it has been published by its review link. */
async function startUsedUp(bin, cwd) {
  const [dovecot, sink, port] = await Promise.all([startDovecot(), startSmtpSink(), freePort()]);
  const up = await startUp(bin, cwd, {
    SMTP_URL: sink.url,
    NODE_EXTRA_CA_CERTS: dovecot.caFile,
    MAILROLL_MAILBOX_URL: dovecot.url('blog@example.org'),
    MAILROLL_MAIL_FROM: 'blog@example.org',
    MAILROLL_SENDERS: 'ana@example.org',
    MAILROLL_WEB_PORT: String(port),
  });
  // What is in a mailbox when it is first seen is left alone.
  await sleep(10_000);
  const subject = 'At the lake';
  const raw = await mail({
    subject,
    text: 'A day out.',
    photos: [await picture({ width: 4000, height: 3000, seed: 0 })],
  });
  await publishByMail({ dovecot, sink, webUrl: `http://127.0.0.1:${port}` }, raw, subject, 1);
  return { pid: up.pid, stop: () => up.stop().then(() => Promise.all([dovecot.destroy(), sink.destroy()])) };
}

async function startUp(bin, cwd, settings) {
  const ports = { MAILROLL_WEB_PORT: '0', MAILROLL_ADMIN_PORT: '0', MAILROLL_OPS_PORT: '0', MAILROLL_INBOX_PORT: '0' };
  const up = launch(['up'], { bin, cwd, env: { ...ports, MAILROLL_DATA_DIR: cwd, ...settings } });
  await until('up', () => {
    if (!up.running()) throw new Error(up.output());
    return up.output().includes('is running');
  });
  return up;
}

/** Published posts of about 200 words and one small photo. */
async function backupWithPosts(bin) {
  const [cwd, port, token] = [tempFolder('saved'), await freePort(), randomBytes(32).toString('hex')];
  const up = await startUp(bin, cwd, {
    MAILROLL_SENDERS: 'ana@example.org',
    MAILROLL_SENDER_LIMIT: 'off',
    MAILROLL_UNVERIFIED_DRAFT_LIMIT: 'off',
    MAILROLL_ADMIN_PORT: String(port),
    MAILROLL_ADMIN_TOKEN: token,
  });
  async function api(method, path, body) {
    const headers = { authorization: `Bearer ${token}`, ...(body && { 'content-type': 'message/rfc822' }) };
    const answer = await fetch(`http://127.0.0.1:${port}/api/v1/${path}`, { method, headers, body });
    if (!answer.ok) throw new Error(await answer.text());
    return answer.json();
  }
  for (let seed = 1; seed <= posts; seed++) {
    const photos = [await picture({ width: 400, height: 300, seed })];
    await api(
      'POST',
      'blogs/main/mails',
      await mail({ subject: `Day ${seed}`, text: 'A day out. '.repeat(70), photos }),
    );
  }
  const published = new Set();
  await until('the drafts', async () => {
    for (const { id } of (await api('GET', 'posts?state=pending')).items) {
      await api('POST', `posts/${id}/publish`);
      published.add(id);
    }
    return published.size >= posts;
  });
  await until('the posts', async () => (await api('GET', 'posts?state=approved')).items.length === 0);
  await up.stop();
  const archive = join(tempFolder('backup'), 'backup.tar');
  const saved = await mailroll(['backup', archive], { bin, cwd, env: { MAILROLL_DATA_DIR: cwd } });
  if (saved.code !== 0) throw new Error(saved.output);
  return archive;
}
