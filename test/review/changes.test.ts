import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openBrowser, PHONE } from '#test/browser';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { openLink } from '#test/review-link';

const LATER = '2080-05-01T10:00:00.000Z';

needs('chromium')('a change to a post', () => {
  let mailroll: Installation;
  let browser: Browser;
  beforeAll(async () => void ([mailroll, browser] = await Promise.all([startInstallation('embedded'), openBrowser()])));
  afterAll(() => Promise.all([browser?.close(), mailroll?.destroy()]));

  async function draft(subject: string, fields = {}) {
    await mailroll.api.post('/blogs/main/mails', await mail({ subject, text: 'First words.', ...fields }));
    const { link } = await mailroll.awaitNotice(subject);
    const { id } = await mailroll.awaitPost(subject);
    const read = () => mailroll.api.get(`/posts/${id}`);
    const call = (action: string, body?: object) => mailroll.api.post(`/posts/${id}/${action}`, body);
    const send = async (fields: Record<string, string>, to = link) => (await openLink(to)).send(fields);
    const shown = () => expect.poll(async () => (await read()).publishedRevisionId);
    return { link, read, call, send, shown, first: (await read()).latestRevisionId };
  }

  async function open(link: string): Promise<Page> {
    const page = await browser.newPage({ ...PHONE, javaScriptEnabled: false });
    await page.goto(link);
    return page;
  }

  async function tap(page: Page, name: string): Promise<void> {
    const control = page.getByRole('button', { name, exact: true }).first();
    await Promise.all([page.waitForEvent('load'), control.tap()]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }

  const bar = (page: Page) => page.locator('.r-bar .r-button').allInnerTexts();

  it('is discarded without the schedule, twice without harm, and comes back after a reload', async () => {
    const { link, read, call, send, first } = await draft('Planned');
    await call('schedule', { publishAt: LATER });
    await send({ title: 'Planned, edited' });
    const [page, earlier] = [await open(link), await openLink(link)];
    await tap(page, 'Discard');
    expect((await earlier.send({ action: 'reject' })).status).toBe(303);
    const planned = { state: 'approved', approvedRevisionId: first, publishAt: LATER };
    expect(await read()).toMatchObject({ ...planned, title: 'Planned' });
    await page.reload();
    expect(await page.locator('.r-outcome').innerText()).toContain('discarded');
    expect(await bar(page)).toEqual(['Change time', 'Edit']);
    await tap(page, 'Undo');
    expect(await read()).toMatchObject({ ...planned, title: 'Planned, edited', discardedRevisionIds: [] });
  });

  it('is called off without the live version, and stays out of “Publish again”', async () => {
    const { link, read, call, send, shown, first } = await draft('Live');
    await call('publish');
    await shown().toBe(first);
    await send({ title: 'Unwanted' });
    await call('schedule', { publishAt: LATER });
    const page = await open(link);
    await tap(page, 'Call off');
    const waiting = { state: 'published', title: 'Unwanted', approvedRevisionId: first, publishedRevisionId: first };
    expect(await read()).toMatchObject({ ...waiting, publishAt: null });
    expect(await bar(page)).toEqual(['Later', 'Edit', 'Publish']);
    await tap(page, 'Unpublish');
    expect(await page.locator('article h1').innerText()).toBe('Live');
    await tap(page, 'Publish again');
    await expect.poll(read).toMatchObject(waiting);
    expect(await bar(page)).toEqual(['Unpublish', 'View post']);
  });

  it('has a route for each action', async () => {
    const { read, call, send, shown, first } = await draft('By routes');
    await call('publish');
    await shown().toBe(first);
    await send({ title: 'Second' });
    const { approvedRevisionId: second } = await call('schedule', { publishAt: LATER });
    await send({ title: 'Third' });
    const all = { publishedRevisionId: first, approvedRevisionId: second, publishAt: LATER };
    expect(await call('withdraw')).toMatchObject({ ...all, title: 'Third' });
    expect(await call('discard')).toMatchObject({ ...all, title: 'Second' });
    await expect(call('discard')).rejects.toThrow('No changes are waiting');
    expect(await call('restore')).toMatchObject({ ...all, title: 'Third' });
    expect(await call('call-off')).toMatchObject({ approvedRevisionId: first, discardedRevisionIds: [second] });
    await call('unpublish');
    await call('republish');
    await expect.poll(read).toMatchObject({ publishedRevisionId: first, title: 'Third' });
  });

  describe('on a blog with a moderator', () => {
    beforeAll(() => mailroll.api.post('/blogs/main/moderators', { address: 'mo@example.org' }));
    const noticeTo = (who: string, subject: string) =>
      mailroll.awaitNotice(subject, ({ parsed }) => parsed.to.text.includes(who));

    it('shows them only what was submitted, and nothing after a withdrawal', async () => {
      const photos = await Promise.all([300, 320].map((width) => picture({ width, height: 200 })));
      const attachments = [
        ...photos.map((content, index) => ({ filename: index ? 'private.jpg' : 'public.jpg', content })),
        { filename: 'private.gpx', content: '<?xml version="1.0"?><gpx></gpx>' },
      ];
      const { link, read, send } = await draft('Submitted', { attachments });
      const [, removed, file] = (await read()).revision.parts;
      const { pictures } = await openLink(link);
      await send({ step: `remove:${removed.id}` });
      await send({ action: 'publish' });
      const { link: mo, parsed } = await noticeTo('mo@', 'Submitted');
      const addresses = [pictures[0], pictures[1], `${link}/files/${file.id}`].map((url) => url.replace(link, mo));
      const statuses = () => Promise.all(addresses.map(async (url) => (await fetch(url)).status));
      expect(await statuses()).toEqual([200, 404, 404]);
      const seen = async () => (await openLink(mo)).html + (await openLink(`${mo}/edit`)).html;
      expect((await seen()) + parsed.text).not.toMatch(/private\.(jpg|gpx)/);

      const before = await openLink(mo);
      await send({ title: 'Kept back' });
      for (const fields of [{ action: 'publish' }, { action: 'renew' }, { title: 'Mine' }]) {
        expect(await before.send(fields)).toEqual({ status: 409, html: expect.not.stringContaining('Kept back') });
      }
      await send({ action: 'publish' });
      expect(await seen()).toContain('Kept back');
      await send({ action: 'reject' });
      expect((await openLink(link)).html).toContain('Withdrawn');
      expect(await seen()).not.toMatch(/Kept back|Submitted|First words/);
      expect(await statuses()).toEqual([404, 404, 404]);
    });

    it('tells the author of an approval for later, and what a rewritten post says', async () => {
      const { call, send, shown, read } = await draft('Rewritten');
      await send({ action: 'publish' });
      const { link: mo } = await noticeTo('mo@', 'Rewritten');
      await send({ 'text.0': 'Better words.' }, mo);
      await send({ action: 'schedule', at: '2080-05-01T10:00' }, mo);
      const told = (label: string) => mailroll.sink.waitFor(({ parsed }) => parsed.subject === `[${label}] Rewritten`);
      expect((await told('Approved')).parsed.text).toMatch(/1 May 2080[^]*edited[^]*Better words/);
      await send({ action: 'at-once' }, mo);
      expect((await told('Published')).parsed.text).toMatch(/edited[^]*Better words/);

      const { publishedRevisionId } = await read();
      await send({ title: 'Not submitted' });
      expect((await openLink(mo)).html).toMatch(/Better words/);
      expect((await openLink(`${mo}?version=${(await read()).latestRevisionId}`)).html).not.toMatch(/Not submitted/);
      await call('discard');
      await shown().toBe(publishedRevisionId);
    });
  });
});
