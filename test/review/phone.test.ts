import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { openBrowser, PHONE } from '#test/browser';
import { ffmpeg } from '#test/decoding';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { markedCorner, picture } from '#test/pictures';

// On the embedded database, whose one connection shows any query that steps outside its transaction.
needs('chromium')('the review page on a phone, without script', () => {
  let mailroll: Installation;
  let browser: Browser;
  beforeAll(async () => {
    [mailroll, browser] = await Promise.all([startInstallation('embedded'), openBrowser()]);
    await mailroll.api.patch('/blogs/main', { timeZone: 'Asia/Tokyo' });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => Promise.all([browser?.close(), mailroll?.destroy()]));

  const photos = (count: number) =>
    Promise.all(Array.from({ length: count }, () => picture({ width: 480, height: 320 })));

  async function open(link: string, javaScriptEnabled = false): Promise<Page> {
    const page = await browser.newPage({ ...PHONE, javaScriptEnabled });
    await page.goto(link);
    return page;
  }

  async function draft(subject: string, fields = {}) {
    await mailroll.api.post('/blogs/main/mails', await mail({ subject, ...fields }));
    const { link } = await mailroll.awaitNotice(subject);
    const { id } = await mailroll.awaitPost(subject);
    return { page: await open(link), link, read: () => mailroll.api.get(`/posts/${id}`) };
  }

  /** Taps a button or link, and waits for the page that it leads to. */
  async function tap(page: Page, name: string, within: Page | Locator = page): Promise<void> {
    const options = { name, exact: true };
    const control = within.getByRole('button', options).or(within.getByRole('link', options)).last();
    const staysOnPage = (await control.getAttribute('href'))?.startsWith('#');
    await Promise.all([staysOnPage || page.waitForEvent('load'), control.tap()]);
  }

  const shows = (page: Page, words: string) => expect.poll(() => page.getByRole('status').innerText()).toContain(words);

  async function expectToFit(page: Page): Promise<void> {
    const { width, small } = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      small: [...document.querySelectorAll('button, .r-button, .e-tile, .r-tick')]
        .map((control) => ({ text: control.textContent, box: control.getBoundingClientRect() }))
        .filter(({ box }) => box.width > 0 && (box.height < 44 || box.width < 44 || box.right > 360))
        .map(({ text }) => text),
    }));
    expect({ width, small }).toEqual({ width: 360, small: [] });
  }

  it('has Publish under the thumb, publishes, and unpublishes', async () => {
    const { page, read } = await draft('Three photos', { text: 'A'.repeat(200), photos: await photos(3) });
    const button = await page.getByRole('button', { name: 'Publish' }).boundingBox();
    expect(button.y).toBeGreaterThan(600);
    expect(button.y + button.height).toBeLessThan(740);
    expect(
      await page
        .locator('article img')
        .first()
        .evaluate((image) => image.naturalWidth),
    ).toBeGreaterThan(0);
    await expectToFit(page);
    await tap(page, 'Publish');
    await shows(page, 'Published');
    await expectToFit(page);
    const address = await page.getByRole('link', { name: 'View post' }).getAttribute('href');
    expect((await fetch(address)).status).toBe(200);
    await tap(page, 'Unpublish');
    await shows(page, 'Unpublished');
    expect([(await read()).state, (await fetch(address)).ok]).toEqual(['unpublished', false]);
  });

  it('points at private details, removes one in a tap, and can undo that', async () => {
    const html = `<p>Ring the hut on +44 7700 900123 or ask hut@example.org, and walk up.</p>
      <p>We camp <a href="https://maps.example/?q=46.5763,7.9904">here</a> tonight, and go on at dawn.</p>`;
    const { page, read } = await draft('Camp two', { html });
    const { parsed } = await mailroll.awaitNotice('Camp two');
    expect(parsed.text).toContain(
      'Readers would see a phone number, a mail address and a map position, in the text and a link.',
    );
    const kinds = async () => (await read()).revision.privateDetails.map(({ kind }) => kind);
    const before = (await read()).revision;
    await expectToFit(page);

    await tap(page, 'Remove', page.getByRole('listitem').filter({ hasText: '900123' }));
    expect(await page.locator('article').innerText()).toContain('Ring the hut on or ask hut@example.org');
    expect(await kinds()).toEqual(['mail-address', 'position']);
    await tap(page, 'Undo');
    const undone = (await read()).revision;
    expect([undone.blocks, undone.id === before.id]).toEqual([before.blocks, false]);

    const path = `/posts/${(await read()).id}`;
    expect((await mailroll.api.call('PATCH', path, { removeDetails: ['none'] })).status).toBeGreaterThanOrEqual(400);
    await mailroll.api.patch(path, { removeDetails: [undone.privateDetails[1].id] });
    await page.reload();
    await tap(page, 'Remove all');
    expect([await kinds(), (await read()).state]).toEqual([[], 'pending']);
    expect(await page.content()).not.toMatch(/900123|hut@|46\.5763/);
  });

  it('lets no tap reach Publish at the moment it appears, as the second of a double tap would', async () => {
    const { page } = await draft('Hasty', { text: 'Words' });
    const touched = await page.getByRole('button', { name: 'Publish' }).evaluate((button) => {
      const { x, y, width, height } = button.getBoundingClientRect();
      button.replaceWith(button.cloneNode(true));
      return document.elementFromPoint(x + width / 2, y + height / 2).className;
    });
    expect(touched).toBe('r-sheet');
  });

  it('changes nothing for a scanner that runs script and follows every link', async () => {
    const { link, read } = await draft('Scanned', { text: 'Words', photos: await photos(1) });
    const before = await read();
    const scanner = await open(link, true);
    expect(await scanner.locator('script').count()).toBe(0);
    for (const href of await scanner.locator('a').evaluateAll((all) => all.map((a) => a.href)))
      await scanner.goto(href);
    expect(await read()).toEqual(before);
  });

  it('rejects, and lets the author think again and set a time on the blog’s clock', async () => {
    const { page, read } = await draft('Second thoughts', { text: 'Words' });
    await tap(page, 'Reject');
    await shows(page, 'Rejected');
    await tap(page, 'Later');
    await page.getByLabel('Day and time').fill('2080-05-01T18:30');
    await expectToFit(page);
    await tap(page, 'Schedule');
    await shows(page, '1 May 2080 at 18:30');
    expect(await read()).toMatchObject({ state: 'approved', publishAt: '2080-05-01T09:30:00.000Z' });
    await expectToFit(page);
    await tap(page, 'Change time');
    await tap(page, 'Right now');
    await shows(page, 'Published');
  });

  it('edits title, text and tags, and keeps links, emphasis and the places of photos', async () => {
    const [content] = await photos(1);
    const { page, read } = await draft('Wordy', {
      html: '<p>We saw <a href="https://example.org/port">the port</a> <b>at dawn</b>.</p><img src="cid:a"><p>Then <i>hom</i> again.</p>',
      attachments: [{ cid: 'a', filename: 'port.jpg', content }],
    });
    const before = await read();
    await tap(page, 'Edit');
    await tap(page, 'Save and preview');
    await shows(page, 'Private preview');
    expect(await read()).toEqual(before);

    await tap(page, 'Edit');
    await page.locator('textarea').first().fill('On Monday we saw the port at dawn.');
    await page.locator('textarea').last().fill('Then home again.');
    await page.getByLabel('Tags').fill('#Sea, sea, road trips');
    await page.getByLabel('Title').fill('Lisboa <3 "já"');
    await page.getByLabel('Title').press('Enter');
    await shows(page, 'Private preview');
    expect((await read()).revision).toMatchObject({
      title: 'Lisboa <3 "já"',
      tags: ['Sea', 'road trips'],
      blocks: [
        { html: before.revision.blocks[0].html.replace('We', 'On Monday we') },
        before.revision.blocks[1],
        { html: '<p>Then <em>home</em> again.</p>' },
      ],
    });
  });

  it('captions, reorders, turns and removes photos, picks the cover, and leaves the published post as it was', async () => {
    const { page, read } = await draft('Arranged', { photos: await photos(3) });
    const [one, two, three] = (await read()).revision.parts.map(({ id }) => id);
    await tap(page, 'Publish');
    const address = await page.getByRole('link', { name: 'View post' }).getAttribute('href');
    const published = await (await fetch(address)).text();
    await tap(page, 'Edit');
    await expectToFit(page);
    await tap(page, 'Photo 3');
    await expectToFit(page);
    await page.getByRole('textbox', { name: 'Caption' }).fill('The last');
    await page.getByRole('textbox', { name: 'Alt text' }).fill('A red mark');
    await tap(page, 'Move earlier');
    await tap(page, 'Use as cover');
    await tap(page, 'Photo 1');
    await tap(page, 'Remove');
    await tap(page, 'Bring back photo-1.jpg');
    await tap(page, 'Photo 3');
    await tap(page, 'Turn right');
    await tap(page, 'Done');
    await tap(page, 'Save and preview');
    await shows(page, 'Changes not published');
    await expectToFit(page);

    const { blocks, coverId } = (await read()).revision;
    expect(blocks[0].photos).toMatchObject([{ id: one }, { id: three, caption: 'The last', alt: 'A red mark' }, {}]);
    expect([coverId, blocks[0].photos[2].id === two]).toEqual([three, false]);
    const turned = await page.request.get(
      await page
        .locator('article img')
        .nth(2)
        .evaluate((image) => image.src),
    );
    expect(await markedCorner(await turned.body())).toBe('top-right');
    expect(await (await fetch(address)).text()).toBe(published);
    await tap(page, 'Publish');
    await expect.poll(async () => (await fetch(address)).text()).toContain('The last');
  });

  it('accounts for what was left out, and brings it back', async () => {
    const [content] = await photos(1);
    const { page, read } = await draft('Leftovers', {
      html: '<p>Words</p><div class="gmail_signature">Ana of Example Ltd<br><img src="cid:logo"></div>',
      attachments: [
        { filename: 'good.jpg', content },
        { filename: 'twice.jpg', content },
        { filename: 'logo.png', cid: 'logo', content: await picture({ width: 120, height: 40, format: 'png' }) },
        { filename: 'cut.jpg', content: content.subarray(0, 200) },
        { filename: 'route.gpx', content: '<?xml version="1.0"?><gpx></gpx>' },
      ],
    });
    const note = (words: string) => page.locator('#notes li').filter({ hasText: words });
    expect(await note('cut.jpg').innerText()).toMatch(/damaged/);
    expect(await note('route.gpx').innerText()).toMatch(/place where it was made/);
    await expectToFit(page);
    expect(await note('twice.jpg').innerText()).toMatch(/same file/);
    await tap(page, 'Bring back', note('Example Ltd'));
    await tap(page, 'Bring back', note('logo.png'));
    await expect.poll(() => page.locator('article img').count()).toBe(2);
    expect(await page.locator('article').innerText()).toContain('Example Ltd');

    await tap(page, 'Edit');
    await page.getByLabel('route.gpx').tap();
    await tap(page, 'Save and preview');
    const file = await page.getByRole('link', { name: 'route.gpx' }).evaluate((link) => link.href);
    expect(await (await fetch(file)).text()).toContain('<gpx>');
    await tap(page, 'Leave out');
    expect((await read()).revision.blocks.map(({ kind }) => kind)).not.toContain('file');
  });

  needs('ffmpeg')('with a video', () => {
    it('plays it under the private link, and says in the notice that its picture is a still', async () => {
      const content = ffmpeg('-f lavfi -i testsrc=s=160x120:d=1:r=5 -pix_fmt yuv420p', 'mp4');
      const { link } = await draft('Ride', { attachments: [{ filename: 'ride.mp4', content }] });
      expect((await mailroll.awaitNotice('Ride')).parsed.text).toContain('A still from a video.');
      const page = await open(link, true);
      const played = page.locator('video').evaluate(async (video) => {
        video.muted = true;
        await video.play();
        return [video.videoWidth, video.currentSrc];
      });
      expect(await played).toEqual([160, expect.stringContaining(link)]);
    });
  });

  it('leads to writing when a post has nothing left to show', async () => {
    const { page } = await draft('Emptied', { photos: await photos(1) });
    await tap(page, 'Edit');
    await tap(page, 'Photo 1');
    await tap(page, 'Remove');
    await tap(page, 'Save and preview');
    await page.getByText('nothing but its title').waitFor();
    await expectToFit(page);
    await tap(page, 'Write');
    await page.getByLabel('Add some words').fill('No photo today.');
    await tap(page, 'Save and preview');
    await tap(page, 'Publish');
    await shows(page, 'Published');
  });

  it('goes from the author to the moderators, of whom the first decides', async () => {
    await mailroll.api.patch('/blogs/main', { moderation: 'after' });
    const moderators = [];
    for (const address of ['mo@example.org', 'mia@example.org']) {
      moderators.push(await mailroll.api.post('/blogs/main/moderators', { address }));
    }
    const { page } = await draft('Moderated', { text: 'Words' });
    await tap(page, 'Submit');
    await shows(page, 'With the moderators');
    const pageOf = async (address: string) =>
      open((await mailroll.awaitNotice('Moderated', ({ parsed }) => parsed.to.text.includes(address))).link);
    const [mo, mia] = [await pageOf('mo@'), await pageOf('mia@')];
    await expectToFit(mo);
    await mo.getByRole('link', { name: 'Reject' }).tap();
    await mo.getByLabel('Tell the author why').fill('Not for this blog');
    await mo.getByRole('button', { name: 'Reject' }).tap();
    await shows(mo, 'Rejected');
    await tap(mia, 'Publish');
    await shows(mia, 'mo@example.org');
    await page.reload();
    await shows(page, 'Not for this blog');
    expect(await page.content()).not.toContain('mo@example.org');
    await mailroll.sink.waitFor(({ parsed }) => parsed.text.includes('Not for this blog'), 60_000);

    await mailroll.api.delete(`/blogs/main/moderators/${moderators[0].id}`);
    expect((await mo.reload()).status()).toBe(410);
  });
});
