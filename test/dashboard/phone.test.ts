import { afterAll, beforeAll, expect, it } from 'vitest';
import { Vault } from '#libs/settings';
import { signInSecrets } from '#libs/sessions';
import { type BlogServer, startBlog } from '#test/blog';
import { openBrowser, PHONE } from '#test/browser';
import { needs } from '#test/needs';

needs('chromium')('the dashboard on a phone, without script', () => {
  let server: BlogServer;
  let browser;
  beforeAll(async () => {
    [server, browser] = await Promise.all([startBlog({ SMTP_URL: 'smtp://127.0.0.1:1' }, '/photos'), openBrowser()]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  it('leads from the blog’s footer through a code to signing out, under the public URL’s path', async () => {
    const page = await browser.newPage({ ...PHONE, javaScriptEnabled: false });
    await page.goto(`${server.origin}/photos/`);
    await page.getByRole('link', { name: 'Sign in' }).click();
    await page.getByLabel('Email address').fill('ana@example.org');
    const [request] = await Promise.all([page.waitForRequest(/sign-in$/), page.getByRole('button').click()]);
    // Over plain http on a LAN, this header is all that says where a form came from.
    expect((await request.allHeaders()).origin).toBe(server.origin);
    await page.getByLabel('Code').fill('1234 5678');
    await page.getByRole('button').click();
    expect(await page.getByRole('alert').textContent()).toContain('That code is wrong');
    const { id } = await server.database.row('SELECT id FROM sign_ins');
    await page.getByLabel('Code').fill(signInSecrets(server.get(Vault), id).code);
    await page.getByRole('button').click();
    await page.getByRole('navigation').getByRole('link', { name: 'You' }).click();
    expect(await page.locator('html').evaluate((root) => root.scrollWidth)).toBe(360);
    await page.getByRole('button', { name: 'Sign out', exact: true }).last().click();
    await page.goto(`${server.origin}/photos/-/`);
    expect(page.url()).toContain('/photos/-/sign-in');
  });
});
