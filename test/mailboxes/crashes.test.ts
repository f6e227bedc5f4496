import { readFileSync } from 'node:fs';
import pg from 'pg';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type Dovecot, startDovecot } from '#test/dovecot';
import { lyingIn, newUser } from '#test/fetching';
import { type Installation, startInstallation } from '#test/installation';
import { needs } from '#test/needs';

const MAILS = 40;

needs(
  'postgres',
  'redis',
  'dovecot',
)('a fetcher in the middle of a batch', () => {
  let dovecot: Dovecot;
  let site: Installation;
  let sql: pg.Client;

  beforeAll(async () => {
    const services = ['fetcher', 'fetcher', 'admin-api'];
    [dovecot, site] = await Promise.all([
      startDovecot(),
      startInstallation('services', { MAILROLL_LEASE_SECONDS: '4', MAILROLL_INBOX_PORT: 'off' }, { services }),
    ]);
    sql = new pg.Client(site.env.DATABASE_URL);
    await sql.connect();
    // The sixth mail's transaction waits for the test's lock, so that a signal finds a commit in hand.
    await sql.query(`
      CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(6); RETURN NEW; END';
      CREATE TRIGGER stall BEFORE INSERT ON mails FOR EACH ROW WHEN (NEW.subject LIKE '% 5') EXECUTE FUNCTION stall()`);
  });
  afterAll(() => Promise.all([sql?.end(), site?.destroy(), dovecot?.destroy()]));

  it.each([
    ['SIGSTOP', 'imaps'],
    ['SIGSTOP', 'pop3s'],
    ['SIGKILL', 'imaps'],
  ] as const)('loses and doubles nothing at %s, over %s', async (signal, scheme) => {
    const user = newUser();
    const { id } = await site.api.post('/blogs/main/mailboxes', { url: `${dovecot.url(user, scheme)}?after=delete` });
    const path = `/mailboxes/${id}`;
    const stored = async () =>
      (await sql.query('SELECT subject, raw_key FROM mails WHERE mailbox_id = $1 ORDER BY id', [id])).rows;
    await expect.poll(async () => (await site.api.get(path)).state).toBe('watching');
    await site.api.post(`${path}/pause`);
    const subjects = Array.from({ length: MAILS }, (_, index) => `${user} ${index}`);
    const rawOf = (subject: string) => `From: ana@example.org\r\nSubject: ${subject}\r\n\r\n${subject}\r\n`;
    const owner = await dovecot.client(user);
    for (const subject of subjects) await owner.append('INBOX', rawOf(subject));
    await owner.logout();
    await sql.query('SELECT pg_advisory_lock(6)');
    await site.api.post(`${path}/resume`);

    const stalled = 'SELECT FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))';
    await expect.poll(async () => (await sql.query(stalled)).rowCount).toBeGreaterThan(0);
    const { rows } = await sql.query(
      'SELECT fetchers.name FROM mailboxes JOIN fetchers ON fetchers.id = holder_id WHERE mailboxes.id = $1',
      [id],
    );
    const victim = site.processes.find(({ pid }) => rows[0].name.endsWith(`:${pid}`))!;
    victim.signal(signal);
    expect(await stored()).toHaveLength(5);
    await sql.query('SELECT pg_advisory_unlock(6)');

    await expect.poll(async () => (await stored()).length).toBe(MAILS);
    await expect.poll(() => lyingIn(dovecot, user)).toEqual([]);
    if (signal === 'SIGSTOP') {
      victim.signal('SIGCONT');
      await expect
        .poll(async () => (await sql.query('SELECT FROM fetchers WHERE alive_until > now()')).rowCount)
        .toBe(2);
    }
    await dovecot.deliver(user, rawOf(`${user} later`));
    await site.api.post(`${path}/fetch`);
    await expect
      .poll(async () => (await stored()).map(({ subject }) => subject))
      .toEqual([...subjects, `${user} later`]);
    for (const { subject, raw_key: key } of (await stored()).slice(0, MAILS)) {
      expect(readFileSync(`${site.env.MAILROLL_DATA_DIR}/blobs/${key.slice(0, 2)}/${key}`, 'utf8')).toBe(
        rawOf(subject),
      );
    }
    // The hash would hide a second fetch. The cursor alone must have prevented it.
    expect(site.output()).not.toContain('mail duplicate');
    await site.api.delete(path);
  });
});
