import { once } from 'node:events';
import { createServer } from 'node:net';
import { type ParsedMail, simpleParser } from 'mailparser';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { loadSettings, saveSettings } from '#libs/settings';
import { adminApi } from '#test/admin-api';
import { visitorWith } from '#test/dashboard';
import { type Dovecot, startDovecot } from '#test/dovecot';
import { tempFolder } from '#test/folders';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { oauthConfig, startMailProvider } from '#test/mail-provider';
import { launch } from '#test/mailroll';
import { needs } from '#test/needs';
import { NO_DISCOVERY } from '#test/no-discovery';
import { startTokenServer } from '#test/token-server';

needs('dovecot', 'postgres')('init beside a running `up`', () => {
  let dovecot: Dovecot, site: Installation;
  let tokens, provider;

  const init = (...flags: string[]) => site.command(['init', ...flags]);
  const imap = () => `imaps://localhost:${dovecot.ports.imaps}`;
  const account = (address: string) => ['--address', address, '--imap', imap(), '--smtp', `localhost:${provider.port}`];

  /** Mails a post, and resolves to the sender of its review notice. */
  async function senderOfNotice(subject: string, from: string, inbox: string, to = inbox) {
    await dovecot.deliver(inbox, await mail({ from, to, subject, text: 'Hello.' }));
    return (await sentMail(({ subject: its }) => its.includes(subject))).from.value[0];
  }

  function sentMail(matches: (sent: ParsedMail) => unknown): Promise<ParsedMail> {
    const find = async () => (await Promise.all(provider.sent.map((raw) => simpleParser(raw)))).find(matches);
    return vi.waitUntil(find, { timeout: 60_000, interval: 200 });
  }

  /** A browser that came in by this link. */
  async function signedIn(link: string) {
    const browser = visitorWith({
      async fetch(path, headers, form) {
        const request = form && { method: 'POST', body: new URLSearchParams(form) };
        const reply = await fetch(new URL(path, site.webUrl), { headers, redirect: 'manual', ...request });
        const all = { ...Object.fromEntries(reply.headers), 'set-cookie': reply.headers.getSetCookie() };
        return { status: reply.status, headers: all, text: await reply.text() };
      },
    });
    await browser.get(new URL(link).pathname);
    await browser.post(new URL(link).pathname);
    return browser;
  }

  beforeAll(async () => {
    tokens = await startTokenServer();
    dovecot = await startDovecot({ extraConfig: oauthConfig(tokens) });
    provider = await startMailProvider(dovecot, tokens);
    const { MAILROLL_OAUTH_CONSENT_URL, MAILROLL_OAUTH_TOKEN_URL } = tokens.env;
    const unset = { SMTP_URL: undefined, MAILROLL_MAIL_FROM: undefined, MAILROLL_SENDERS: undefined };
    const settings = { ...unset, ...NO_DISCOVERY, MAILROLL_OAUTH_CONSENT_URL, MAILROLL_OAUTH_TOKEN_URL };
    site = await startInstallation('postgres', settings);
  });
  afterAll(() => Promise.all([site?.destroy(), dovecot?.destroy(), provider?.destroy(), tokens?.destroy()]));

  it('makes an unlisted blog whose mail comes and goes at once, and later changes only what it is told', async () => {
    const flags = [
      '--dedicated',
      '--sender',
      'ben@example.org',
      '--title',
      'Familie',
      '--author',
      'Ben',
      '--language',
      'de',
    ];
    const first = await init(...account('blog@example.org'), '--password', dovecot.password, ...flags);
    expect(first.output).toContain('needs no restart');
    const blog = { title: 'Familie', language: 'de', visibility: 'unlisted', ownerAddress: 'ben@example.org' };
    expect(await site.api.get('/blogs/main')).toMatchObject(blog);
    expect(await senderOfNotice('Hafen', 'ben@example.org', 'blog@example.org')).toEqual({
      name: 'Familie',
      address: 'blog@example.org',
    });

    const state = async () => ({
      blog: await site.api.get('/blogs/main'),
      senders: await site.api.items('/blogs/main/senders'),
      mailboxes: (await site.api.items('/mailboxes')).map(({ id, url, postingAddress }) => [id, url, postingAddress]),
      settings: loadSettings('command', site.env),
    });
    expect(await init('--visibility', 'public')).toMatchObject({ code: 0 });
    const before = await state();
    expect(before.blog).toMatchObject({ ...blog, visibility: 'public' });
    expect(before.senders).toContainEqual(expect.objectContaining({ address: 'ben@example.org', name: 'Ben' }));
    expect(await init('--password', dovecot.password, '--wait', '0')).toMatchObject({ code: 0 });
    expect(await state()).toEqual(before);
  });

  it('lets no owner connect an account in the browser, nor any token but the installation’s own', async () => {
    const linkFor = async (body, token = site.env.MAILROLL_ADMIN_TOKEN) => {
      const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
      const reply = await fetch(`${site.adminUrl}/api/v1/sign-in-links`, {
        method: 'POST',
        headers,
        body: JSON.stringify(body),
      });
      return (await reply.json()).url;
    };
    const operator = await signedIn(await linkFor({ operator: true }));
    expect((await operator.get('/-/blogs/main/settings/mailboxes')).text).toContain('href="/-/connect"');
    const asked = (await operator.submit('/-/connect/start')).text;
    const question = /name="question" value="([^"]+)"/.exec(asked)[1];

    await fetch(`${site.webUrl}/-/sign-in`, {
      method: 'POST',
      body: new URLSearchParams({ address: 'ben@example.org' }),
    });
    const link = /http\S+\/-\/sign-in\/[\w-]+/;
    const [mailed] = link.exec((await sentMail(({ text }) => link.test(text))).text);
    const { token } = await site.api.post('/tokens', { name: 'owner', blog: 'main' });
    await site.api.post('/blogs', { slug: 'club', title: 'Club' });
    for (const [body, by] of [[{}, token], [{ blog: 'club' }], [{ address: 'ben@example.org' }]]) {
      const api = by ? adminApi(site.adminUrl, by) : site.api;
      expect((await api.call('POST', '/sign-in-links', { ...body, operator: true })).status).toBe(403);
    }
    await site.api.delete('/blogs/club');
    for (const way of [
      mailed,
      await linkFor({}),
      await linkFor({ address: 'ben@example.org' }),
      await linkFor({}, token),
    ]) {
      const owner = await signedIn(way);
      const page = await owner.get('/-/blogs/main/settings/mailboxes');
      expect(page).toMatchObject({ status: 200, text: expect.not.stringContaining('/-/connect') });
      expect((await owner.get('/-/connect')).status).toBe(403);
      for (const path of ['/-/connect/start', '/-/connect', '/-/connect/stop']) {
        expect((await owner.post(path, { question, answer: 'Mine' })).status, path).toBe(403);
      }
    }
    expect((await operator.get('/-/connect')).text).toContain(question);
    await operator.post('/-/connect/stop');
  });

  it('explains Microsoft’s refusals, and keeps the grant for reading where SMTP AUTH is off', async () => {
    await saveSettings(site.env.MAILROLL_DATA_DIR, {
      MAILROLL_MICROSOFT_CLIENT_ID: 'the-client',
      MAILROLL_MICROSOFT_CLIENT_SECRET: 'the-client-secret',
    });
    const flags = [
      ...account('closed@example.org'),
      '--oauth',
      'microsoft',
      '--sender',
      'closed@example.org',
      '--everyday',
    ];
    async function signIn(refusal: string | null, ...more: string[]) {
      if (refusal) tokens.refusals.push({ error: 'access_denied', error_description: refusal });
      const run = launch(['init', ...flags, ...more], { env: site.env, cwd: site.folder });
      await fetch(await vi.waitUntil(() => /^http\S+\/consent\S+$/m.exec(run.output())?.[0], 60_000));
      return run.exited;
    }
    const single = await signIn("AADSTS50194: Application 'the-client' isn't configured as a multitenant application.");
    expect(single).toMatchObject({ code: 1, stderr: expect.stringMatching(/one organisation only[^]*--tenant/) });
    const admin = await signIn(
      'AADSTS90094: Mailroll needs permission that only an admin can grant.',
      '--tenant',
      'example.org',
    );
    expect(admin.stderr).toMatch(
      /administrator’s approval.*\nhttps:.*\/example.org\/v2.0\/adminconsent\?client_id=the-client/,
    );

    const closed = await signIn(null, '--tenant', 'example.org');
    expect(closed).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/SMTP AUTH[^]*5\.7\.139[^]*mailbox is saved/),
    });
    const relay = ['--smtp', `localhost:${provider.port}`, '--smtp-user', 'relay@example.org'];
    const mended = await site.command(['init', ...relay, '--smtp-password-stdin'], {
      input: `${dovecot.password}\r\n`,
    });
    expect(mended).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Readers will reply to relay@example.org'),
    });
    await expect
      .poll(() => site.api.items('/mailboxes'))
      .toMatchObject([{ address: 'closed@example.org', state: 'watching' }]);
    const notice = await senderOfNotice(
      'Relayed',
      'closed@example.org',
      'closed@example.org',
      'closed+blog@example.org',
    );
    expect(notice.address).toBe('relay@example.org');
    expect(loadSettings('command', site.env)).toMatchObject({
      microsoftTenant: 'example.org',
      oauthProvider: undefined,
    });
  });

  it('gets past the same refusals in the browser, without starting again', async () => {
    const operator = await signedIn((await site.api.post('/sign-in-links', { operator: true })).url);
    let text = '';
    async function show() {
      do ({ text } = await operator.get('/-/connect'));
      while (text.includes('http-equiv="refresh"'));
      return text;
    }
    async function answer(...answers: string[]) {
      for (const answer of answers) {
        await operator.post('/-/connect', { question: /name="question" value="([^"]+)"/.exec(text)[1], answer });
        await show();
      }
      return text;
    }
    /** As a phone, whose last page does not load. */
    async function pasteReturn() {
      const consent = /href="([^"]+\/consent[^"]+)"/.exec(text)[1].replaceAll('&amp;', '&');
      return answer((await fetch(consent, { redirect: 'manual' })).headers.get('location'));
    }
    await operator.post('/-/connect/start');
    await show();
    await answer('Familie', 'de', 'public', 'connect', 'closed@example.org', 'the-client', 'common');
    tokens.refusals.push({ error: 'invalid_request', error_description: 'AADSTS50194: Not multi-tenant.' });
    expect(await pasteReturn()).toContain('one organisation only');
    expect(await answer('example.net', '')).toContain('/example.net/v2.0/adminconsent');
    await answer('signIn');
    await pasteReturn();
    expect(await answer('own', `localhost:${provider.port}`)).toContain('SMTP AUTH');
    const redeemed = tokens.tokenRequests();
    const relay = ['relay', `localhost:${provider.port}`, 'relay@example.org'];
    expect(await answer(...relay, 'wrong', 'closed@example.org')).toContain(
      'refused the password for relay@example.org',
    );
    expect(await answer(...relay, dovecot.password, 'closed@example.org')).toContain('Mailroll can send mail');
    expect(tokens.tokenRequests()).toBe(redeemed);
    await answer('everyday', 'closed@example.org', 'closed+blog@example.org', 'Ben', 'save');
    expect(text).toContain('Now mail a photo');
    const notice = await senderOfNotice('Again', 'closed@example.org', 'closed@example.org', 'closed+blog@example.org');
    expect(notice.address).toBe('closed@example.org');
  });

  it('does not claim that an `up` with another data folder has its settings', async () => {
    const elsewhere = { MAILROLL_DATA_DIR: tempFolder('laptop'), MAILROLL_ADMIN_URL: site.adminUrl };
    const flags = [...account('club@example.org'), '--password', dovecot.password, '--wait', '0'];
    const env = { ...site.env, ...elsewhere };
    expect(await launch(['init', ...flags], { env, cwd: site.folder }).exited).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('it also needs what was saved here'),
    });
  });

  it('moves the blog to a new address, and keeps the old one if the new cannot be had', async () => {
    expect(await init('--public-url', `${site.webUrl}/photos`)).toMatchObject({ code: 0 });
    const feedUrl = async () => (await (await fetch(`${site.webUrl}/photos/feed.json`)).json()).home_page_url;
    expect(await feedUrl()).toBe(`${site.webUrl}/photos/`);

    const squatter = createServer().listen(site.ports.web, '127.0.0.2');
    onTestFinished(() => void squatter.close());
    await once(squatter, 'listening');
    await saveSettings(site.env.MAILROLL_DATA_DIR, { MAILROLL_WEB_HOST: '127.0.0.2' });
    expect(await init('--yes')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/keeps its old settings.*EADDRINUSE/),
    });
    expect(await feedUrl()).toBe(`${site.webUrl}/photos/`);
    expect(site.processes.map((one) => one.running())).toEqual([true]);
  });
});
