import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ADMIN_TOKEN } from '#test/admin-api';
import { type Dovecot, startDovecot } from '#test/dovecot';
import { tempFolder } from '#test/folders';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { mailroll } from '#test/mailroll';
import { needs } from '#test/needs';
import { sql } from '#test/sql';

const NO_SUCH_ID = '019b5a3e-7c00-7000-8000-000000000000';

needs('postgres', 'dovecot')('the operator’s commands', () => {
  let site: Installation;
  let dovecot: Dovecot;
  beforeAll(async () => ([site, dovecot] = await Promise.all([startInstallation('postgres'), startDovecot()])));
  afterAll(() => Promise.all([site?.destroy(), dovecot?.destroy()]));

  async function run(line: string | string[], code = 0, input?: string) {
    const result = await site.command(Array.isArray(line) ? line : line.split(' '), { input });
    expect(result.code, result.output).toBe(code);
    return result;
  }
  const json = async (line: string) => JSON.parse((await run(`${line} --json`)).stdout);

  async function post(subject: string) {
    await site.api.post('/blogs/main/mails', await mail({ subject, text: 'Words.' }));
    await site.awaitNotice(subject);
    return site.awaitPost(subject);
  }

  /** The packages and own modules that a command loads, by V8's list of scripts. */
  async function loadedBy(...args: string[]): Promise<string> {
    const folder = tempFolder('coverage');
    expect((await site.command(args, { env: { NODE_V8_COVERAGE: folder } })).code).toBe(0);
    const scripts = readdirSync(folder).flatMap((file) => JSON.parse(readFileSync(join(folder, file), 'utf8')).result);
    return scripts.map(({ url }) => url).join('\n');
  }

  it('load no service for --help, and no Nest as clients', async () => {
    const help = await loadedBy('--help');
    expect(new Set(help.match(/(?<=node_modules\/)[^/]+/g))).toEqual(new Set(['commander']));
    expect(help).not.toMatch(/dist\/(libs\/(?!services\/)|apps\/(?!cli))/);
    for (const command of ['status', 'doctor']) {
      const client = await loadedBy(command);
      expect(client).toContain('admin-client.js');
      expect(client).not.toMatch(/@nestjs|typeorm|dist\/apps\/(?!cli)/);
    }
  });

  it('make a blog and give it a sender', async () => {
    await run('blogs add travel --title Travels --quota 10');
    await run('blogs set travel --quota off --time-zone Europe/Lisbon');
    expect(await json('blogs show travel')).toMatchObject({ quotaMegabytes: null, timeZone: 'Europe/Lisbon' });
    expect((await run('blogs')).stdout).toMatch(/^travel +public +http\S+ +Travels$/m);

    await run('senders add Bea@example.org bea@example.com --name Bea --trusted --blog travel');
    await run('senders set bea@example.com --no-trusted --blog travel');
    expect(await json('senders --blog travel')).toMatchObject([{ name: 'Bea', trusted: false }]);
    await run('senders remove BEA@example.org --blog travel');
    expect(await site.api.items('/blogs/travel/senders')).toEqual([]);
    expect((await run('senders remove ana@example.org', 1)).stderr).toContain('MAILROLL_SENDERS');
  });

  it('find a mailbox whose password is wrong, and mend it as the doctor says', async () => {
    const url = `imaps://box@example.org@127.0.0.1:${dovecot.ports.imaps}`;
    const { output } = await run(`mailboxes add ${url} --name family --password-stdin`, 0, 'not-the-password\n');
    expect(output).not.toContain('not-the-password');
    await expect.poll(() => site.api.items('/mailboxes?state=locked-out')).toHaveLength(1);
    expect((await run('status')).stdout).toMatch(/1 locked-out.*\n  family is locked-out: .*refused/);
    expect((await run('doctor', 1)).stdout).toMatch(/PROBLEM +Mailbox .*refused.*\n.*mailboxes set family --password/);

    await run('mailboxes set family --password-stdin', 0, `\ufeff${dovecot.password}\r\n`);
    expect((await run('mailboxes test box@example.org')).stdout).toContain('Logged in over TLS');
    expect(await json('mailboxes pause family')).toMatchObject({ state: 'paused' });
    const unread = /No such mail[^]*not being read:\n  family is paused\.$/m;
    expect((await run('trace ana@example.org', 1)).stdout).toMatch(unread);
    await dovecot.deliver('box@example.org', await mail({ subject: 'Wrong address', from: 'bea@work.example' }));
    await run('mailboxes resume family');
    expect(await json('mailboxes fetch')).toEqual({ asked: 1 });
    await expect.poll(() => site.api.items('/mailboxes?state=watching')).toHaveLength(1);
    expect((await run('mailboxes')).stdout).toMatch(/^family +main +watching/m);
  });

  it('let in a mail that was turned away, as its trace says', async () => {
    const bea = await site.api.post('/blogs/main/senders', { address: 'bea@example.org' });
    await expect.poll(() => site.api.items('/turned-away')).toHaveLength(1);
    const [, id] = /mailroll\.js'? allow (\S+)`/.exec((await run('trace bea@work.example')).stdout)!;
    const { stdout } = await run(`allow ${NO_SUCH_ID} ${id} --as bea@example.org`, 1);
    expect(stdout).toMatch(/failed: There is no such mail.*\n.* 1 mail will be fetched/);
    await site.awaitPost('Wrong address');
    expect((await site.api.get(`/blogs/main/senders/${bea.id}`)).addresses).toContain('bea@work.example');

    await run('mailboxes remove family');
    expect(await site.api.items('/mailboxes')).toEqual([]);
  });

  it('decide on posts, and go on after one that fails', async () => {
    const [first, second] = [await post('First'), await post('Second')];
    const listed = await run('posts --state pending --limit 1');
    expect(listed.stdout).toMatch(new RegExp(`^${second.id} +main +pending .* Second$`, 'm'));
    expect(listed.stderr).toContain('There are more');

    expect((await run(`posts publish ${NO_SUCH_ID} ${first.id}`, 1)).stdout).toMatch(/failed: There is no post/);
    await site.awaitPost('First', 'published');
    expect(await json(`posts unpublish ${first.id}`)).toMatchObject([{ state: 'unpublished' }]);
    const [scheduled] = await json(`posts publish ${second.id} --at 2090-05-01T08:00Z`);
    expect(scheduled).toMatchObject({ state: 'approved', publishAt: '2090-05-01T08:00:00.000Z' });
    await run(`posts remove ${first.id}`, 2);
    await run(`posts remove ${first.id} --yes`);
    await run(`posts show ${first.id}`, 1);
  });

  it('trace a mail to its parked notice, and retry that', async () => {
    const { mailId } = await post('Sunday in Lisbon');
    await expect.poll(() => site.api.items('/notices?state=working')).toEqual([]);
    const park = `UPDATE notices SET state = 'parked', last_error = 'The relay said no.' WHERE trace_id = $1`;
    await sql(site.env.DATABASE_URL, park, [mailId]);
    expect((await run('status')).stdout).toMatch(/^notice .* 1$[^]*Sunday in Lisbon +The relay said no\./m);
    const { stdout } = await run('trace lisbon sunday');
    expect(stdout).toContain(mailId);
    const [, id] = /The relay said no\.\n.* retry (\S+)$/m.exec(stdout)!;

    await run(`retry ${id}`);
    await expect.poll(() => site.sink.mails.filter(({ parsed }) => parsed.subject?.includes('Lisbon'))).toHaveLength(2);
    expect(await json('retry --all --job notice')).toEqual({ retried: 0 });
    expect((await run('trace nobody@example.org', 1)).stdout).toContain('No such mail');
  });

  it('let no text of a mail steer the terminal', async () => {
    const { id, mailId } = await post('Plain');
    const text = 'Red\x1b[31m\x9b2J\u202e\nPROBLEM';
    await sql(site.env.DATABASE_URL, 'UPDATE posts SET title = $2 WHERE id = $1', [id, text]);
    await sql(site.env.DATABASE_URL, `UPDATE mails SET subject = $2, last_error = $2, state = 'parked' WHERE id = $1`, [
      mailId,
      text,
    ]);
    for (const line of ['posts', `trace ${mailId}`, 'parked', 'posts --json']) {
      const { output } = await run(line);
      expect(output).toContain('Red');
      expect(output).not.toMatch(/[\x1b\x9b\u202e]|^PROBLEM/m);
    }
    await run(`discard ${mailId}`);
  });

  it.each(['posts publish ..', 'posts --state sleeping', 'blogs frobnicate', 'retry', `retry ${NO_SUCH_ID} --all`])(
    'exit 2 for the wrong call “%s”',
    async (line) => expect((await run(line, 2)).stdout).toBe(''),
  );

  it('say so when `up` is frozen', async () => {
    site.process('up').signal('SIGSTOP');
    const { stdout } = await run('doctor', 1).finally(() => site.process('up').signal('SIGCONT'));
    expect(stdout).toMatch(/^PROBLEM +Admin API .*does not answer/);
  });

  it('work from another machine, given the URL and a token', async () => {
    const env = { MAILROLL_ADMIN_URL: site.adminUrl, MAILROLL_DATA_DIR: tempFolder('elsewhere') };
    const there = (token: string) => mailroll(['doctor'], { env: { ...env, MAILROLL_ADMIN_TOKEN: token } });
    expect((await there(ADMIN_TOKEN)).stdout).toMatch(/^ok +SMTP +127[^]*^ok +Public URL/m);
    expect((await there('wrong')).stdout).toMatch(/PROBLEM +Admin API[^]*Set MAILROLL_ADMIN_TOKEN/);
  });
});
