import { readFileSync } from 'node:fs';
import { createTransport } from 'nodemailer';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { openBrowser, PHONE } from '#test/browser';
import { tempFolder } from '#test/folders';
import { launch } from '#test/mailroll';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';

needs('chromium')('a new owner, with one command and a phone without script', () => {
  let up, inboxPort, blogUrl;
  let browser: Browser;
  let page: Page;

  const printed = (pattern) => vi.waitUntil(() => pattern.exec(up.output())?.[0], { timeout: 150_000 });
  const follow = (name) => page.getByRole('link', { name }).first().tap();
  const press = (name, on = page) => on.getByRole('button', { name, exact: true }).first().tap();
  const shows = (words, on = page) => on.getByText(words).first().waitFor();
  const openTab = (name) => page.getByRole('navigation', { name: 'Dashboard' }).getByRole('link', { name }).tap();
  const newPhone = () => browser.newPage({ ...PHONE, javaScriptEnabled: false });

  beforeAll(async () => {
    const cwd = tempFolder('new-owner');
    const env = { MAILROLL_DATA_DIR: cwd, MAILROLL_OPS_PORT: '0', npm_lifecycle_event: 'start' };
    for (const name of ['WEB', 'ADMIN', 'INBOX']) env[`MAILROLL_${name}_PORT`] = String(await freePort());
    [blogUrl, inboxPort] = [`http://127.0.0.1:${env.MAILROLL_WEB_PORT}/`, Number(env.MAILROLL_INBOX_PORT)];
    // What `npm start` runs, but in a folder of its own, where no developer's `.env` applies.
    const { scripts } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
    up = launch(scripts.start.split(' ').slice(2), { env, cwd });
    browser = await openBrowser();
    page = await newPhone();
    await printed(/\/review\//);
  });
  afterAll(() => Promise.all([browser?.close(), up?.stop('SIGKILL')]));

  it('signs in by the printed link, and publishes the sample', async () => {
    await page.goto(await printed(/http\S+\/-\/sign-in\/\w+/));
    await press('Sign in');
    await follow('A day in the hills');
    await press('Publish');
    await shows('It is on the blog.');
    await follow('All posts');
  });

  it('names the blog, and makes it private', async () => {
    await openTab('Blog');
    await follow('Title and language');
    await page.getByLabel('Title', { exact: true }).fill('Our year');
    await press('Save');
    await openTab('Blog');
    await follow('Who may read');
    await page.getByLabel('People with the password').check();
    await page.getByLabel('Password', { exact: true }).fill('open sesame');
    await press('Save');
    await page.getByRole('status').waitFor();
  });

  it('adds an About page', async () => {
    await openTab('Posts');
    await follow('Add a page');
    await page.getByLabel('Title').fill('About us');
    await page.getByLabel('Text').fill('We walk, and take <pictures>.');
    await press('Save and preview');
    await press('Publish');
    await shows('It is on the blog.');
    await follow('All posts');
  });

  it('adds a second author, who mails a post and says yes', async () => {
    await openTab('Blog');
    await follow('Senders');
    await page.getByLabel('Mail address').fill('ben@example.org');
    await page.getByLabel('Name').fill('Ben');
    await press('Send the invitation');
    await page.getByRole('status').waitFor();
    await createTransport({ host: '127.0.0.1', port: inboxPort, ignoreTLS: true }).sendMail({
      from: 'ben@example.org',
      to: 'blog@example.org',
      subject: 'The harbour',
      attachments: [{ filename: 'harbour.jpg', content: await picture({ width: 900, height: 600 }) }],
    });
    const ben = await newPhone();
    await ben.goto((await printed(/The harbour +http\S+/)).split(' ').at(-1));
    await press('Publish', ben);
    await shows('It is on the blog.', ben);
  });

  it('finds the old post, and mends it', async () => {
    await openTab('Posts');
    await page.getByRole('searchbox').fill('hill');
    await press('Search');
    await expect.poll(() => page.locator('.p-grid li').count()).toBe(1);
    await follow('A day in the hills');
    await follow('Edit');
    await page.getByLabel('Title').fill('Two days in the hills');
    await press('Save and preview');
    await press('Publish');
    await shows('It is on the blog.');
  });

  it('has a blog that opens only to its password, and then shows all of that', async () => {
    const reader = await newPhone();
    await reader.goto(blogUrl);
    expect(await reader.locator('body').innerText()).not.toMatch(/hills|harbour|About us/);
    await reader.getByLabel('Password').fill('open sesame');
    await press('Enter', reader);
    await shows('The harbour', reader);
    expect(await reader.title()).toBe('Our year');
    expect(await reader.locator('main h2').allInnerTexts()).toEqual(['The harbour', 'Two days in the hills']);
    await reader.getByRole('navigation').getByRole('link', { name: 'About us' }).tap();
    await shows('We walk, and take <pictures>.', reader);
  });
});
