import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { ADMIN_TOKEN } from '#test/admin-api';
import { openBrowser, PHONE } from '#test/browser';
import { startDovecot } from '#test/dovecot';
import { startEndpoint } from '#test/endpoint';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { sql } from '#test/sql';

const ACCOUNT = 'blog@example.org';
const PASSWORD = 'the right password';
const SLOWLY = { timeout: 60_000, interval: 200 };

needs(
  'postgres',
  'chromium',
  'dovecot',
)('an operator with a phone and no script', () => {
  let site: Installation;
  let browser, dovecot, endpoint, page, mailbox, held, bounced;
  beforeAll(async () => {
    [site, browser, dovecot, endpoint] = await Promise.all([
      startInstallation('postgres', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' }),
      openBrowser(),
      startDovecot({ password: PASSWORD }),
      startEndpoint((_call, response) => response.writeHead(503).end()),
    ]);
    await site.api.patch('/blogs/main', { ownerAddress: 'owner@example.org', quotaMegabytes: 10 });
    page = await signIn(ADMIN_TOKEN);
  });
  afterAll(() => Promise.all([browser?.close(), site?.destroy(), dovecot?.destroy(), endpoint?.close()]));

  async function signIn(token) {
    const opened = await browser.newPage({ ...PHONE, javaScriptEnabled: false });
    await opened.goto(`${site.adminUrl}/console`);
    await opened.getByLabel('Admin token').fill(token);
    await press('Sign in', opened);
    return opened;
  }
  async function press(name, on = page, role = 'button') {
    await Promise.all([on.waitForEvent('load'), on.getByRole(role, { name }).first().click()]);
    return shown(on);
  }
  async function shown(on = page) {
    expect(await on.evaluate(() => document.documentElement.scrollWidth), on.url()).toBe(360);
    return (await on.innerText('main')).replace(/\s+/g, ' ');
  }
  const visit = async (path = '', on = page) => (await on.goto(`${site.adminUrl}/console${path}`), shown(on));
  const follow = async (name) => (await visit(), press(name, page, 'link'));

  /** Sends a button's form twice at once, and gives what each answer says. */
  async function doubleTap(name) {
    const [action, form] = await page
      .getByRole('button', { name, exact: true })
      .evaluate((button) => [button.form.action, Object.fromEntries(new FormData(button.form))]);
    const answers = await Promise.all([1, 2].map(() => page.request.post(action, { form })));
    return Promise.all(answers.map(async (answer) => /class="said[^>]*>([^<]*)/.exec(await answer.text())?.[1]));
  }
  const query = (text, ...values) => sql(site.env.DATABASE_URL, text, values);
  const audited = async (subject, action) =>
    (await site.api.items(`/audit-entries?subject=${subject}`)).filter((entry) => entry.action === action);
  const BY_CONSOLE = { who: 'admin', how: 'console' };
  async function draft(subject) {
    await site.api.post('/blogs/main/mails', await mail({ subject, text: 'Words.', photos: [await picture()] }));
    const post = await site.awaitPost(subject);
    await vi.waitUntil(async () => (await site.api.items(`/notices?post=${post.id}&outcome=sent`))[0], SLOWLY);
    return post;
  }

  it('is told that nothing needs them, and then of each thing that does', async () => {
    expect(await shown()).toContain('Nothing needs you.');
    [held, bounced] = await Promise.all([draft('Perhaps forged'), draft('Never heard of')]);
    await query(`UPDATE posts SET state = 'held', authentication = 'Its signature is broken.' WHERE id = $1`, held.id);
    const bounce = { mailId: bounced.mailId, final: true, status: '5.2.2', diagnostic: 'The mailbox is full.' };
    await query(`UPDATE notices SET outcome = 'bounced', bounce = $2 WHERE post_id = $1`, bounced.id, bounce);
    mailbox = await site.api.post('/blogs/main/mailboxes', { url: dovecot.url(ACCOUNT), password: 'revoked' });
    await site.api.post('/blogs', { slug: 'orphan', title: 'Orphan' });
    await expect.poll(visit, SLOWLY).toContain('1 mailbox is locked out');
    expect(await shown()).toMatch(/1 post is held 1 notice did not arrive 1 blog has no owner Meanwhile 1 post waits/);
    expect(await follow('1 blog has no owner')).toContain('mailroll blogs set orphan --owner');
    expect(await visit('/posts')).toContain('Perhaps forged');
  });

  it('tests a locked-out mailbox, and gives it a new password', async () => {
    await follow('1 mailbox is locked out');
    await press('Test');
    expect(await page.getByRole('alert').innerText()).toContain(`The test of ${ACCOUNT} failed.`);
    await page.getByLabel(`Password of ${ACCOUNT}`).fill(PASSWORD);
    const [first, second] = await doubleTap('Save');
    expect(first).toContain(`The password is saved. The login of ${ACCOUNT} works`);
    expect(second).toBe(first);
    await expect.poll(() => site.api.get(`/mailboxes/${mailbox.id}`), SLOWLY).toMatchObject({ state: 'watching' });
    expect(await audited('mailbox', 'change')).toMatchObject([{ ...BY_CONSOLE, details: { newCredential: true } }]);
    expect(await audited('mailbox', 'test')).toMatchObject([BY_CONSOLE, BY_CONSOLE]);
    expect(site.output()).not.toContain(PASSWORD);
  });

  it('allows a sender who was turned away, whose mail then becomes a post', async () => {
    await dovecot.deliver(ACCOUNT, await mail({ from: 'bo@example.org', to: ACCOUNT, subject: 'Porto', text: 'Hi.' }));
    await expect.poll(visit, SLOWLY).toContain('1 mail was turned away');
    expect(await follow('1 mail was turned away')).toContain('Allow bo@example.org');
    expect(await visit('/traces?q=bo')).not.toContain('POST /api');
    expect(await doubleTap('Allow bo@example.org')).toEqual(
      Array(2).fill('bo@example.org is allowed, and 1 mail will be fetched.'),
    );
    await site.awaitPost('Porto');
    expect(await audited('sender', 'add')).toMatchObject([BY_CONSOLE]);
  });

  it('sees a bounced notice as trouble, and sends one new one', async () => {
    expect(await visit(`/traces/${bounced.mailId}`)).toContain('notice bounced');
    expect(await page.locator('li', { hasText: 'review notice' }).locator('.state.bad').innerText()).toBe('bounced');
    expect((await site.command(['trace', bounced.mailId])).output).toMatch(/bounced +Send the review notice/);
    expect(await follow('1 notice did not arrive')).toContain('The mailbox is full.');
    expect(await doubleTap('Resend the notice')).toEqual(Array(2).fill('A new notice is on its way.'));
    expect(await site.api.items(`/notices?post=${bounced.id}`)).toHaveLength(2);
    expect(await audited('notice', 'resend')).toMatchObject([{ ...BY_CONSOLE, subjectId: bounced.id }]);
    expect(await visit()).not.toContain('did not arrive');
  });

  it('releases a held post, but not from a page that was left open', async () => {
    await follow('1 post is held');
    await query(`UPDATE posts SET state = 'rejected' WHERE id = $1`, held.id);
    expect(await press('Release')).toContain('This post is rejected by now, so nothing was sent.');
    await query(`UPDATE posts SET state = 'held' WHERE id = $1`, held.id);
    await follow('1 post is held');
    expect(await press('Release')).toContain('It is released');
    await site.awaitPost('Perhaps forged');
  });

  it('sees failing work beside parked work, and retries each once', async () => {
    const settings = { url: endpoint.url, secret: `whsec_${Buffer.alloc(32, 1).toString('base64')}` };
    await site.api.post('/blogs/main/targets', { kind: 'webhook', settings });
    await site.api.post(`/posts/${bounced.id}/publish`);
    const postpone = `UPDATE deliveries SET due_at = now() + '1 h' WHERE state = 'waiting' AND failing_since IS NOT NULL RETURNING id`;
    await expect.poll(() => query(postpone), SLOWLY).toHaveLength(1);
    await query(`UPDATE photos SET state = 'parked', last_error = 'It broke.' WHERE post_id = $1`, held.id);
    expect(await visit()).toContain('1 step is parked 1 step is failing');
    expect(await follow('1 step is failing')).toMatch(/Retry all 2 Never heard of failing.*503.*Perhaps forged parked/);

    await visit(`/traces/${held.mailId}`);
    const [first, second] = await doubleTap('Retry');
    expect([first, second]).toEqual(Array(2).fill(expect.stringContaining('It is in line again')));
    await page.getByRole('button', { name: 'Retry' }).evaluate(({ form }) => (form.pageKey.value = 'another tab'));
    expect(await press('Retry')).toContain('It is no longer stuck');
    expect(await audited('work', 'retry')).toMatchObject([{ ...BY_CONSOLE, details: { job: 'photo' } }]);

    await expect.poll(() => site.api.items(`/photos?post=${held.id}`), SLOWLY).toMatchObject([{ state: 'done' }]);
    await query(`UPDATE photos SET state = 'parked' WHERE post_id = $1`, held.id);
    await visit('/parked');
    expect(await doubleTap('Retry all 2')).toEqual(Array(2).fill('2 steps are in line again.'));
  });

  it('sees each blog with its use', async () => {
    expect(await visit('/blogs?q=OWNER@')).toMatch(
      /1 published post, 2 senders, 0 subscribers [\d.]+ kB of 10(\.5)? MB stored/,
    );
    expect(await shown()).not.toContain('Orphan');
  });

  it('is led to imported posts, and to a blog that is full', async () => {
    await site.api.post('/blogs/main/imports', await mail({ subject: 'From the archive', text: 'Words.' }));
    await site.awaitPost('From the archive');
    expect(await follow('1 imported post waits')).toContain('From the archive');
    await site.api.patch('/blogs/main', { quotaMegabytes: 1 });
    const photos = await Promise.all([1500, 1600].map((width) => picture({ width })));
    const handIn = async () => site.api.call('POST', '/blogs/main/mails', await mail({ subject: 'Large', photos }));
    await expect.poll(async () => (await handIn()).status, SLOWLY).toBe(507);
    expect(await follow('1 blog has mail that waits for room')).toContain('See why mail waits');
  });

  it('enters a dashboard by a link that works once, has the token’s rights, and ends with it', async () => {
    for (const readOnly of [true, false]) {
      const { id, token } = await site.api.post('/tokens', { name: 'Helper', blog: 'main', readOnly });
      const visitor = await signIn(token);
      await visit('/blogs', visitor);
      await visitor.getByRole('button', { name: 'Open the dashboard' }).click();
      await visitor.waitForURL(/\/-\/sign-in\//);
      const link = visitor.url();
      await press('Sign in', visitor);
      expect(visitor.url()).toContain(`${site.webUrl}/-/blogs/main`);
      const [session] = await site.api.items('/sessions');
      expect(session).toMatchObject({ tokenId: id, readOnly, blogId: mailbox.blogId, address: null });
      expect((await fetch(link)).status).toBe(410);
      await site.api.delete(`/tokens/${id}`);
      await visitor.reload();
      expect(visitor.url()).toContain('/-/sign-in');
    }
  });

  it('opens a post from its trace, and publishes it under the token’s name', async () => {
    const { id, token } = await site.api.post('/tokens', { name: 'Night shift' });
    const visitor = await signIn(token);
    await visit(`/traces/${held.mailId}`, visitor);
    await visitor.getByRole('button', { name: 'Open the post' }).click();
    await visitor.waitForURL(/\/-\/sign-in\//);
    expect(await press('Sign in', visitor)).toContain('Perhaps forged');
    await press('Publish', visitor);
    await site.awaitPost('Perhaps forged', 'published');
    const [decision] = await site.api.items(`/decisions?post=${held.id}`);
    expect(decision).toMatchObject({ action: 'publish', who: `Night shift (token ${id.slice(-8)})` });
  });
});
