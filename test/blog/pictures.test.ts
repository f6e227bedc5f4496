import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { LOOKS } from '#libs/blogs';
import { newId } from '#libs/database';
import { type BlogServer, startBlog } from '#test/blog';
import { DESKTOP, openBrowser, PHONE } from '#test/browser';
import { colourAt } from '#test/decoding';
import { needs } from '#test/needs';

const SIDEWAYS = { ...PHONE, viewport: { width: 667, height: 360 } };

needs('postgres', 'chromium')('pictures of every kind, in a browser', () => {
  let blog: BlogServer;
  let browser: Browser;

  /** Its left half is ink. Without `backdrop`, it is as 0.1.0 stored it. */
  async function drawing(background: string, backdrop?: string) {
    const ink = sharp({ create: { width: 50, height: 60, channels: 4, background } });
    const stored = await blog.storage.put(await ink.extend({ right: 50, background: '#0000' }).png().toBuffer());
    const renditions = [{ name: '100-aaaa.png', type: 'image/png', width: 100, height: 60, ...stored }];
    return { id: newId(), media: { width: 100, height: 60, placeholder: null, backdrop, renditions, exposure: {} } };
  }

  beforeAll(async () => {
    [blog, browser] = await Promise.all([startBlog(), openBrowser()]);
    const [photo, small, video] = [await blog.photo(1600, 1200), await blog.photo(64, 43), await blog.photo(720, 1280)];
    const copy = (one = photo) => ({ ...one, id: newId() });
    video.media.renditions.push({ ...video.media.renditions[1], name: '720-aaaa.mp4', type: 'video/mp4' });
    const drawings = [drawing('black'), drawing('white'), drawing('black', 'light'), drawing('white', 'dark')];
    await blog.publish({ title: 'Drawings', photos: await Promise.all(drawings) });
    await blog.publish({ title: 'Forty', photos: Array.from({ length: 40 }, () => copy()) });
    await blog.publish({ title: 'Words', text: 'No photo.' });
    await blog.publish({ title: 'Long', photos: [await blog.photo(600, 5000)] });
    await blog.publish({ title: 'Video', photos: [{ ...copy(), caption: 'Many words. '.repeat(160) }, video] });
    const crowd = [
      copy(),
      copy(video),
      { ...copy(), caption: 'Some words' },
      ...Array.from({ length: 10 }, () => copy()),
    ];
    await blog.publish({ title: 'Crowd', photos: crowd });
    await blog.publish({ title: 'Small', photos: [small, copy(), copy(small)] });
  });
  afterAll(() => Promise.all([browser?.close(), blog?.close()]));

  async function open(path: string, options: BrowserContextOptions): Promise<Page> {
    const page = await browser.newPage(options);
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    onTestFinished(() => page.close().then(() => expect(errors).toEqual([])));
    await page.goto(blog.origin + path);
    return page;
  }

  const box = async (locator: Locator) => (await locator.boundingBox())!;
  const scrolled = (page: Page) => page.locator('.stage').evaluate((stage) => [stage.scrollLeft, stage.scrollTop]);

  describe.each(LOOKS)('in the look %s', (look) => {
    beforeAll(() => blog.api.patch('/blogs/main', { look }));

    it.each([PHONE, DESKTOP])('enlarges no small picture, at $viewport.width pixels', async (device) => {
      const page = await open('/', device);
      for (const path of ['/', '/widget/', '/posts/small/']) {
        await page.goto(blog.origin + path);
        const { width, height } = await box(page.locator('img[src*="/64-"]').first());
        expect([width, Math.round(height)], path).toEqual([64, 43]);
      }
      await page.locator('a.photo').first().click();
      expect(await box(page.locator('.stage img'))).toMatchObject({ width: 64, height: 43 });
    });

    it.each(['light', 'dark'] as const)('shows black ink and white ink in the %s scheme', async (colorScheme) => {
      const page = await open('/posts/drawings/', { ...PHONE, deviceScaleFactor: 1, colorScheme });
      async function expectVisible(image: Locator) {
        await image.evaluate((element) => element.decode());
        const shot = await image.screenshot();
        const [[ink], [ground]] = [await colourAt(shot, 20, 15), await colourAt(shot, 80, 15)];
        expect(Math.abs(ink! - ground!)).toBeGreaterThan(100);
      }
      await page.goto(blog.origin);
      await expectVisible(page.locator('.cover img').last());
      await page.goBack();
      const images = await page.locator('.gallery img').all();
      expect(images).toHaveLength(4);
      for (const image of images) await expectVisible(image);
      await images[0]!.click();
      for (const _ of images)
        await expectVisible(page.locator('.stage img')).then(() => page.keyboard.press('ArrowRight'));
    });

    it('marks a long screenshot as cut, and scrolls it at the width of the screen', async () => {
      const page = await open('/', PHONE);
      expect(await page.locator('.cut-mark').count()).toBe(1);
      await page.goto(`${blog.origin}/posts/long/`);
      await page.getByText('See the whole picture').tap();
      expect(await box(page.locator('.stage img'))).toMatchObject({ y: 0, width: 360, height: 3000 });
      await page.keyboard.press('ArrowDown');
      expect(await scrolled(page)).toEqual([0, 80]);
    });

    it('keeps a photo large beside a long caption, and fits an upright video to a phone held sideways', async () => {
      const page = await open('/posts/video/', SIDEWAYS);
      expect((await box(page.locator('video'))).height).toBeLessThan(360);
      await page.locator('a.photo').tap({ position: { x: 20, y: 20 } });
      expect((await box(page.locator('.stage img'))).height).toBeGreaterThan(280);
      await page.getByRole('button', { name: 'Next' }).tap();
      const { height } = await box(page.locator('.stage video'));
      expect([height > 280, height < 360]).toEqual([true, true]);
      await page.keyboard.press('Escape');
      await expect.poll(() => page.evaluate('document.activeElement.localName')).toBe('video');
      expect(await page.locator('video').count()).toBe(1);
    });

    it('sets forty photos in rows on a phone, and comes back from the viewer to the last one seen', async () => {
      const page = await open('/posts/forty/', PHONE);
      expect((await box(page.locator('.gallery'))).height).toBeLessThan(3000);
      const [first, last] = [page.locator('a.photo').first(), page.locator('a.photo').last()];
      for (const close of [() => page.keyboard.press('Escape'), () => page.goBack()]) {
        await first.tap();
        await page.keyboard.press('End');
        await close();
        await expect.poll(() => page.evaluate('history.scrollRestoration')).toBe('auto');
        const { y, height } = await box(last);
        expect([y >= 0, y + height <= 740]).toEqual([true, true]);
        expect(await last.evaluate((link) => link === document.activeElement)).toBe(true);
      }
    });

    it('gives a post without a photo only the height of its words', async () => {
      expect((await box((await open('/', PHONE)).locator('.text-post a'))).height).toBeLessThan(120);
    });

    it('leaves a video room for its controls among many photos', async () => {
      expect((await box((await open('/posts/crowd/', PHONE)).locator('video'))).width).toBeGreaterThan(150);
    });
  });

  it('zooms and pans by keyboard', async () => {
    const page = await open('/posts/forty/', PHONE);
    await page.locator('a.photo').first().press('Enter');
    for (const key of '+++') await page.keyboard.press(key);
    expect((await box(page.locator('.stage img'))).width).toBe(1215);
    const [left, top] = await scrolled(page);
    for (const key of ['ArrowRight', 'ArrowUp']) await page.keyboard.press(key);
    expect(await scrolled(page)).toEqual([left + 80, top - 80]);
    for (const key of ['0', 'ArrowRight']) await page.keyboard.press(key);
    expect(await page.locator('.viewer p').textContent()).toBe('2 / 40');
  });

  it('fills a frame of any shape with the widget’s photos, each about square', async () => {
    const page = await open('/widget/', DESKTOP);
    for (const [width, height, columns] of [
      [300, 300, 3],
      [900, 100, 9],
      [600, 240, 5],
      [200, 500, 2],
      [80, 700, 1],
    ]) {
      await page.setViewportSize({ width, height });
      const cells = await Promise.all((await page.locator('a').all()).map(box));
      expect(cells.filter(({ y }) => y === 0)).toHaveLength(columns);
      expect(cells.reduce((area, cell) => area + cell.width * cell.height, 0) / (width * height)).toBeGreaterThan(0.94);
      expect(await page.evaluate('document.documentElement.scrollHeight')).toBe(height);
    }
  });
});
