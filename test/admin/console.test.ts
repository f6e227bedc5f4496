import { afterAll, beforeAll, expect, it } from 'vitest';
import { ADMIN_TOKEN } from '#test/admin-api';
import { DESKTOP, openBrowser, PHONE } from '#test/browser';
import { startEndpoint } from '#test/endpoint';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { sql } from '#test/sql';
import { wholeBlog } from '#test/whole-blog';

const TITLE = 'Lisbon <b>in</b> May';

needs('postgres', 'chromium')('the console', () => {
  let site: Installation;
  let browser, endpoint, other;
  beforeAll(async () => {
    [site, browser, endpoint] = await Promise.all([
      startInstallation('postgres', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' }),
      openBrowser(),
      startEndpoint(),
    ]);
    other = await wholeBlog(site, 'garden', endpoint.port);
    const photos = await Promise.all([900, 1000, 1100].map((width) => picture({ width })));
    await site.api.post('/blogs/main/mails', await mail({ subject: TITLE, text: 'Words.', photos }));
    await site.awaitPost(TITLE);
  });
  afterAll(() => Promise.all([browser?.close(), site?.destroy(), endpoint?.close()]));

  async function signIn(token, path = '/', device = DESKTOP) {
    const page = await browser.newPage(device);
    await page.goto(site.adminUrl + path);
    await page.getByLabel('Admin token').fill(token);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await page.locator('.top, [role=alert]').waitFor();
    return page;
  }
  const textAt = async (page, path) => (await page.goto(`${site.adminUrl}/console/${path}`), page.innerText('main'));
  const statusAt = async (page, path) => (await page.goto(`${site.adminUrl}/console/${path}`)).status();
  const mint = (scope) => site.api.post('/tokens', { name: 'Visitor', ...scope });
  const parkedCount = async () => (await site.api.items('/parked')).length;
  const changingActions = () => [
    `parked/${other.ids.parked}/retry`,
    `turned-away/${other.ids['turned-away']}/allow`,
    `posts/${other.ids.posts}/resend-notice`,
    ...['test', 'password', 'resume'].map((action) => `mailboxes/${other.ids.mailboxes}/${action}`),
  ];
  const send = (page, action, formKey) =>
    page.request.post(`${site.adminUrl}/console/${action}`, {
      form: { formKey, state: 'published', url: '', mailboxPassword: 'new' },
    });

  it('is entered once with the token, and shows pending posts with their thumbnails', async () => {
    const page = await signIn('a wrong token');
    expect(await page.getByRole('alert').innerText()).toBe('This token is not valid.');
    await page.getByLabel('Admin token').fill(` ${ADMIN_TOKEN} `);
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: '1 post waits for its author' }).click();
    await page.getByRole('link', { name: TITLE }).waitFor();
    const loaded = () => page.$$eval('img', (images) => images.filter((image) => image.naturalWidth > 0).length);
    await expect.poll(loaded).toBe(3);

    const [cookie] = await page.context().cookies();
    expect(cookie).toMatchObject({ httpOnly: true, sameSite: 'Strict', path: '/console' });
    expect(cookie.value).not.toContain(ADMIN_TOKEN);
    const headers = { cookie: `${cookie.name}=${cookie.value}`, authorization: `Bearer ${cookie.value}` };
    expect((await fetch(`${site.adminUrl}/api/v1/posts`, { headers })).status).toBe(401);
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByLabel('Admin token').waitFor();
    expect((await fetch(`${site.adminUrl}/console/posts`, { headers })).status).toBe(401);
  });

  it('finds a mail and shows its steps and its mailbox, within a phone’s width', async () => {
    const page = await signIn(ADMIN_TOKEN, '/console/traces', PHONE);
    await page.getByRole('searchbox').fill('news garden');
    await page.keyboard.press('Enter');
    await page.waitForURL(/q=news/);
    await page.getByRole('link', { name: 'News of garden' }).click();
    await page.locator('ol').waitFor();
    expect(await page.innerText('ol')).toMatch(
      /admin API.*Render photo-1.jpg.*original is missing.*Approved by admin.*webhook/s,
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await textAt(page, 'mailboxes')).toMatch(/1 paused.*garden\s+paused/s);
    expect(await textAt(page, `traces?q=${other.from}`)).toMatch(/not being read:\s+garden\s+paused/);
    expect(await textAt(page, 'mailboxes?state=failing')).toContain('No mailbox is in this state.');
  });

  it('shows a limited token nothing of another blog, and ends with the token', async () => {
    const { id, token } = await mint({ blog: 'main' });
    const page = await signIn(token);
    expect(await textAt(page, 'posts')).toContain(TITLE);
    for (const path of [
      'blogs',
      'turned-away',
      'mailboxes',
      'parked',
      'traces',
      'traces?q=news',
      `traces?q=${other.ids.mails}`,
    ]) {
      expect(await textAt(page, path), path).not.toContain('garden');
    }
    expect(await textAt(page, `traces?q=${other.from}`)).not.toContain('paused');
    expect(await textAt(page, 'mailboxes')).not.toContain('1 paused');
    expect(await textAt(page, '')).not.toMatch(/parked|turned away|paused/);
    const formKey = await page.inputValue('[name=formKey]');
    for (const action of [...changingActions(), `posts/${other.ids.posts}/open`, `blogs/${other.ids.blogs}/open`])
      expect((await send(page, action, formKey)).status(), action).toBe(404);
    await send(page, 'parked/retry', formKey);
    expect(await parkedCount()).toBe(1);
    expect(await statusAt(page, `traces/${other.ids.mails}`)).toBe(404);
    expect(await statusAt(page, `photos/${other.ids.photos}`)).toBe(404);
    await site.api.delete(`/tokens/${id}`);
    expect(await statusAt(page, 'posts')).toBe(401);
  });

  it('lets a read-only token retry nothing', async () => {
    const page = await signIn((await mint({ readOnly: true })).token, '/console/parked');
    expect(await textAt(page, 'parked')).toContain('The original is missing.');
    expect(await page.getByRole('button', { name: 'Retry' }).count()).toBe(0);
    const formKey = await page.inputValue('[name=formKey]');
    for (const action of [...changingActions(), 'parked/retry'])
      expect((await send(page, action, formKey)).status(), action).toBe(403);
    for (const path of ['posts', 'mailboxes', 'turned-away', 'traces']) {
      await textAt(page, path);
      expect((await page.locator('article button').allInnerTexts()).filter((name) => !name.startsWith('Open'))).toEqual(
        [],
      );
    }
    expect(await parkedCount()).toBe(1);
  });

  it('takes no form from another port of this host, even with the right key, nor one without it', async () => {
    const page = await signIn(ADMIN_TOKEN);
    const [formKey, action] = [
      await page.inputValue('[name=formKey]'),
      `${site.adminUrl}/console/parked/${other.ids.parked}/retry`,
    ];
    endpoint.respond = (_call, response) =>
      response
        .setHeader('content-type', 'text/html')
        .end(`<form method="post" action="${action}"><input name="formKey" value="${formKey}"><button>Go</button>`);
    await page.goto(endpoint.url);
    const [response] = await Promise.all([page.waitForResponse(action), page.click('button')]);
    expect(response.status()).toBe(403);
    expect((await page.request.post(action, { form: { formKey: 'guess' } })).status()).toBe(403);
    expect((await page.request.post(action, { form: { formKey }, headers: { origin: site.webUrl } })).status()).toBe(
      403,
    );
    expect(await parkedCount()).toBe(1);
  });

  it('offers a retry in a trace only for what a retry takes', async () => {
    const page = await signIn(ADMIN_TOKEN);
    const [{ id }] = await site.api.items('/mails?blog=main');
    const buttonsWhen = async (changes) => {
      await sql(site.env.DATABASE_URL, `UPDATE mails SET ${changes} WHERE id = '${id}'`);
      await textAt(page, `traces/${id}`);
      return page.getByRole('button', { name: 'Retry' }).count();
    };
    expect(await buttonsWhen(`state = 'waiting', due_at = now() + interval '1 h', last_error = 'It broke.'`)).toBe(0);
    expect(await buttonsWhen('failing_since = now()')).toBe(1);
    expect(await buttonsWhen(`state = 'done', due_at = NULL, failing_since = NULL, last_error = NULL`)).toBe(0);
  });

  it('retries parked work at the press of a button', async () => {
    const page = await signIn(ADMIN_TOKEN, '/console/parked');
    await page.getByRole('button', { name: 'Retry' }).click();
    await page.getByText('Nothing is parked or failing.').waitFor();
    await expect.poll(() => site.api.get(`/photos/${other.ids.photos}`)).toMatchObject({ state: 'done' });
    await sql(site.env.DATABASE_URL, 'UPDATE console_sessions SET expires_at = now()');
    expect(await statusAt(page, 'parked')).toBe(401);
  });

  it('leads from a slash at the end, and from a reloaded form, to a page', async () => {
    const page = await signIn(ADMIN_TOKEN, '/console/');
    const paths = {
      '': '',
      'traces/?q=news': '/traces?q=news',
      'sign-in': '',
      [`parked/${other.ids.parked}/retry`]: '',
    };
    for (const [from, to] of Object.entries(paths)) {
      expect(await statusAt(page, from), from).toBe(200);
      expect(page.url()).toBe(`${site.adminUrl}/console${to}`);
    }
  });

  it('links to a page for the API that asks no other host for anything', async () => {
    const page = await signIn(ADMIN_TOKEN);
    const [asked, complaints] = [[], []];
    page.on('request', (request) => asked.push(request.url()));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.getByRole('link', { name: 'API' }).click();
    await page.getByText('Show all that became of a mail').click();
    await page.getByText('Its post waits for a yes').waitFor();
    await page.goto('about:blank');
    await page.goto(`${site.adminUrl}/api/docs#/Blogs/deleteBlog`);
    expect(await page.locator('.opblock-delete [data-param-name=slug] input').inputValue()).toBe('example-blog');
    expect(asked.filter((url) => !url.startsWith(site.adminUrl) && !url.startsWith('data:'))).toEqual([]);
    expect(complaints).toEqual([]);
  });
});
