import { simpleParser } from 'mailparser';
import { createTransport } from 'nodemailer';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { adminApi } from '#test/admin-api';
import { openBrowser, PHONE } from '#test/browser';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { type Desk, openDesk } from '#test/notice-desk';
import { picture } from '#test/pictures';

const small = () => picture({ width: 900, height: 600 });
const linkIn = (text) => /http\S+\/review\/mrl_\w+/.exec(text)?.[0];

needs('postgres', 'chromium')('Notices on a laptop', () => {
  let desk: Desk;
  let browser;
  beforeAll(async () => {
    const senders = 'ana@example.org,ben@example.org,cleo@example.org,you@mailroll.localhost';
    [desk, browser] = await Promise.all([
      openDesk({ MAILROLL_SENDER_LIMIT: '2', MAILROLL_SENDERS: senders }),
      openBrowser(),
    ]);
  });
  afterAll(() => Promise.all([desk.close(), browser.close()]));

  it('show the whole post, lead with the reply, and publish nothing when a scanner opens every link', async () => {
    const text = `${'A long story. '.repeat(100)}The end.`;
    const { notice, state } = await desk.draft('Whole', {
      text,
      photos: await Promise.all(Array.from({ length: 8 }, small)),
    });
    expect(notice.parsed.text).toMatch(/^Publish this post\? Reply publish /);
    expect(notice.parsed.text).toContain(text);
    expect(notice.parsed.attachments).toHaveLength(8);

    const page = await browser.newPage(PHONE);
    await page.setContent((await simpleParser(notice.raw)).html);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    const linksOn = () => page.$$eval('a[href]', (links) => links.map(({ href }) => href));
    // A mailto: button only opens the person's mail app.
    const webLinks = (await linksOn()).filter((url) => !url.startsWith('mailto:'));
    const links = new Set([...webLinks, ...notice.parsed.text!.match(/http\S+/g)!]);
    expect([...links]).toEqual([linkIn(notice.parsed.text), `${desk.webUrl}/-/sign-in`]);
    await page.goto(linkIn(notice.parsed.text));
    expect(await page.locator('button[value=publish]').count()).toBeGreaterThan(0);
    for (const url of new Set([...links, ...(await linksOn()).filter((url) => url.startsWith(desk.webUrl))])) {
      await page.goto(url, { waitUntil: 'networkidle' });
    }
    await desk.settle();
    expect(await state()).toBe('pending');
    expect(await desk.sql('SELECT FROM decisions')).toEqual([]);
  });

  it('are delayed past the sender limit, never refused, and hold up no other sender', async () => {
    expect((await desk.draft('Second')).notices).toHaveLength(1);
    const third = await desk.draft('Third');
    expect([third.notices, await third.state()]).toEqual([[], 'pending']);
    const [waiting] = await desk.api.items('/notices?state=waiting');
    expect(Date.parse(waiting.dueAt) - Date.now()).toBeGreaterThan(50 * 60_000);
    expect((await desk.draft('Ben’s', { from: 'ben@example.org' })).notices).toHaveLength(1);
  });

  it('lead replies to the secret address only for mail that came by it', async () => {
    const { address } = await desk.api.get('/blogs/main/inbox');
    const inbox = createTransport({ host: '127.0.0.1', port: desk.ports.inbox, ignoreTLS: true });
    const replyAddressFor = async (subject, to) => {
      await inbox.sendMail({ from: 'cleo@example.org', to, subject, text: 'Hello' });
      return (await desk.awaitNotice(subject)).parsed.replyTo?.value[0]?.address;
    };
    expect(await replyAddressFor('By relay', 'blog@example.org')).toBeUndefined();
    expect(await replyAddressFor('By secret', address.replace(/@.*/, '@example.net'))).toBe(address);
  });

  it('stay in the outbox for the local sender, though there is a mail server', async () => {
    const raw = await mail({ subject: 'Mine', from: 'you@mailroll.localhost' });
    expect(await desk.hand(raw)).toMatchObject({ status: 422 });
    await desk.addBlog('other');
    for (const [scope, status] of [
      [{ readOnly: true }, 403],
      [{ blog: 'other' }, 404],
    ]) {
      const api = adminApi(desk.adminUrl, (await desk.api.post('/tokens', { name: 'Narrow', ...scope })).token);
      expect(await api.call('POST', '/blogs/main/mails?composed=true', raw)).toMatchObject({ status });
    }
    await desk.api.post('/blogs/main/mails?composed=true', raw);
    await expect.poll(() => desk.output()).toMatch(/\[Ready to publish\] Mine +http\S+\/review\/mrl_\w{32}/);
    expect(desk.sink.mails.filter(({ parsed }) => parsed.subject?.includes('Mine'))).toEqual([]);
  });
});
