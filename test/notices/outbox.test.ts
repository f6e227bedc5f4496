import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { DESKTOP, openBrowser } from '#test/browser';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';

describe('The local outbox', () => {
  let site: Installation;
  let outbox: string;
  let link: string;
  // Handed in twice, it is still one mail.
  const answered = mail({ subject: 'Answered' });
  const printed = (pattern) => vi.waitUntil(() => pattern.exec(site.output())?.[0], 90_000);

  beforeAll(async () => {
    site = await startInstallation('embedded', { SMTP_URL: undefined, MAILROLL_MAIL_FROM: undefined });
    outbox = await printed(/http\S+\/outbox\/\w+/);
    await site.api.post('/blogs/main/mails', await mail({ subject: '<i>Lisbon</i>', photos: [await picture()] }));
    link = await printed(/http\S+\/review\/mrl_\w{32}/);
  });
  afterAll(() => site.destroy());

  it('prints a link that works', async () => {
    expect(await (await fetch(link)).text()).toContain('&lt;i&gt;Lisbon');
    expect(site.output()).not.toMatch(/ (warn|error): /);
  });

  it('opens only by its own key, on the admin port, and sends no Referer', async () => {
    const page = await fetch(outbox);
    expect([page.headers.get('referrer-policy'), page.headers.get('cache-control')]).toEqual([
      'no-referrer',
      'no-store',
    ]);
    expect(await page.text()).toContain(link);
    const [{ id }] = await site.api.items('/notices?outcome=outbox');
    expect(await (await fetch(`${outbox}/${id}/raw`)).text()).toContain(`X-Mailroll-Notice: ${id}`);
    const guessed = `${site.adminUrl}/outbox/${'0'.repeat(32)}`;
    for (const url of [
      guessed,
      `${guessed}/version`,
      `${guessed}/${id}`,
      `${guessed}/${id}/raw`,
      outbox.replace(site.adminUrl, site.webUrl),
    ]) {
      expect((await fetch(url)).status, url).toBe(404);
    }
  });

  needs('chromium')('in a browser', () => {
    it('shows a notice with its picture, and its button leads to the review page, and the next notice shows by itself', async () => {
      const browser = await openBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage(DESKTOP);
      await page.goto(outbox);
      expect(await page.locator('main h2').textContent()).toBe('[Ready to publish] <i>Lisbon</i>');
      const notice = page.frameLocator('iframe');
      expect(await notice.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
      const [review] = await Promise.all([page.waitForEvent('popup'), notice.getByText('Review and publish').click()]);
      await review.waitForURL(link);

      await site.api.post('/blogs/main/mails', await answered);
      await page.locator('main h2', { hasText: 'Answered' }).waitFor();
    });
  });

  it('is mailed once there is a mail server, as far as its authors still need it', async () => {
    await site.api.post('/blogs/main/mails', await answered);
    await site.api.post('/blogs/main/mails', await mail({ subject: '', text: '' }));
    await expect.poll(() => site.api.items('/notices?outcome=outbox')).toHaveLength(3);
    await site.api.post(`/posts/${(await site.awaitPost('Answered')).id}/publish`);
    await site.stop();

    await site.start({ SMTP_URL: site.sink.url, MAILROLL_MAIL_FROM: 'blog@example.org' });
    expect((await fetch((await site.awaitNotice('Lisbon')).link)).status).toBe(200);
    await site.awaitNotice('Not posted');
    await expect.poll(() => site.api.items('/notices?outcome=sent')).toHaveLength(2);
    expect(await site.api.items('/notices?outcome=outbox')).toMatchObject([{ subject: '[Ready to publish] Answered' }]);
  });
});
