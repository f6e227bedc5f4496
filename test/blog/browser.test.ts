import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { type BlogServer, startBlog } from '#test/blog';
import { DESKTOP, openBrowser, PHONE } from '#test/browser';
import { needs } from '#test/needs';

const SHAPES = [
  [1600, 1200],
  [900, 1200],
  [900, 1200],
  [2400, 400],
  [1400, 1400],
  [900, 1600],
  [1500, 1000],
];

needs('postgres', 'chromium')('the blog in a browser', () => {
  let blog: BlogServer;
  let browser: Browser;
  beforeAll(async () => {
    [blog, browser] = await Promise.all([startBlog(), openBrowser()]);
    const photos = await Promise.all(SHAPES.map(([width, height]) => blog.photo(width, height)));
    await blog.publish({ title: 'Shapes', text: 'x'.repeat(200), photos, tags: ['all'] });
    await blog.publish({ title: 'y'.repeat(200), slug: 'words', text: 'No photo.' });
    await blog.api.patch('/blogs/main', { customCss: 'h1::after {\r\n content: "</>" }' });
  });
  afterAll(() => Promise.all([browser?.close(), blog?.close()]));

  /** Fails its test on anything that the policy blocks, and on any request to another origin. */
  async function open(path: string, options: BrowserContextOptions = DESKTOP): Promise<Page> {
    const page = await browser.newPage(options);
    const troubles: string[] = [];
    page.on('console', (message) => /Policy/.test(message.text()) && troubles.push(message.text()));
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('request', (request) => request.url().startsWith(blog.origin) || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(blog.origin + path);
    return page;
  }

  const boxes = (page: Page) =>
    page.locator('.gallery img').evaluateAll((images) => images.map((image) => image.getBoundingClientRect().toJSON()));

  it.each([
    ['a phone', PHONE, 360],
    ['a desktop', DESKTOP, 1280],
  ])('fills each row on %s without cropping a photo', async (_, device, rowWidth) => {
    const shown = await boxes(await open('/posts/shapes/', device));
    shown.forEach(({ width, height }, index) =>
      expect(width / height).toBeCloseTo(SHAPES[index]![0]! / SHAPES[index]![1]!, 1),
    );
    const rows = [...new Set(shown.map(({ top }) => top))].map((top) => shown.filter((box) => box.top === top));
    const shared = rows.filter((row) => row.length > 1);
    expect(shared.length).toBeGreaterThan(0);
    for (const row of shared) {
      expect(Math.abs(row.at(-1).right - row[0].left - rowWidth)).toBeLessThan(1);
      for (const { height } of row) expect(Math.abs(height - row[0].height)).toBeLessThan(1);
    }
  });

  it('has every photo’s place ready before it loads, and loads those further down lazily', async () => {
    const page = await open('/posts/shapes/');
    const loaded = await boxes(page);
    await page.route('**/media/**', () => {});
    await page.goto(`${blog.origin}/posts/shapes/?again`, { waitUntil: 'domcontentloaded' });
    expect(await boxes(page)).toEqual(loaded);
    expect(await page.locator('.gallery img').first().getAttribute('loading')).toBeNull();
    expect(await page.locator('.gallery img').last().getAttribute('loading')).toBe('lazy');
  });

  it('fits a phone’s width on every page, and applies the custom CSS', async () => {
    const page = await open('/', PHONE);
    for (const path of ['/', '/posts/shapes/', '/posts/words/', '/archive/', '/tags/', '/search/?q=photo']) {
      await page.goto(blog.origin + path);
      expect(await page.evaluate('document.documentElement.scrollWidth'), path).toBe(360);
    }
    expect(await page.evaluate(`getComputedStyle(document.querySelector('h1'), '::after').content`)).toBe('"</>"');
  });

  it('moves through the viewer by keys, and leaves it by Escape or Back', async () => {
    const page = await open('/posts/shapes/');
    await page.locator('a.photo').nth(1).click();
    for (const [key, count] of [
      ['ArrowRight', '3 / 7'],
      ['Home', '1 / 7'],
      ['ArrowLeft', '7 / 7'],
    ]) {
      await page.keyboard.press(key!);
      expect(await page.locator('.viewer p').textContent()).toBe(count);
    }
    expect(await page.locator('.viewer img').getAttribute('src')).toContain('/1500-');
    await page.keyboard.press('Escape');
    await expect.poll(() => page.evaluate('!history.state && !document.querySelector("dialog[open]")')).toBe(true);
    await page.locator('a.photo').first().click();
    await page.goBack();
    await page.locator('.viewer').waitFor({ state: 'hidden' });
    expect(page.url()).toBe(`${blog.origin}/posts/shapes/`);
  });

  it('moves through the viewer by a swipe', async () => {
    const page = await open('/posts/shapes/', PHONE);
    await page.locator('a.photo').first().tap();
    // A touch goes by the last frame that was drawn.
    await page
      .locator('.stage img')
      .evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    const touch = await page.context().newCDPSession(page);
    // All at once, since a finger that rests makes a long press.
    const steps = [['touchStart', 300], ['touchMove', 200], ['touchMove', 80], ['touchEnd']] as const;
    await Promise.all(
      steps.map(([type, x]) => touch.send('Input.dispatchTouchEvent', { type, touchPoints: x ? [{ x, y: 300 }] : [] })),
    );
    await expect.poll(() => page.locator('.viewer p').textContent()).toBe('2 / 7');
  });

  it('opens a photo as a plain link without script', async () => {
    const page = await open('/posts/shapes/', { ...DESKTOP, javaScriptEnabled: false });
    await page.locator('a.photo').first().click();
    await page.waitForURL(/\/media\/.*\/1600-aaaa\.jpg$/);
    expect(await page.locator('img').count()).toBe(1);
  });

  it('lets another site frame the widget, and no other page', async () => {
    const frames = ['widget/', ''].map((path) => `<iframe src="${blog.origin}/${path}"></iframe>`).join('');
    const other = createServer((_, response) => response.setHeader('content-type', 'text/html').end(frames));
    await once(other.listen(0, '127.0.0.1'), 'listening');
    const page = await browser.newPage();
    onTestFinished(() => page.close().then(() => void other.close()));
    await page.goto(`http://127.0.0.1:${(other.address() as AddressInfo).port}/`);
    const counts = page
      .frames()
      .slice(1)
      .map((frame) => frame.locator('main a img').count());
    expect(await Promise.all(counts)).toEqual([7, 0]);
  });

  it('asks for a private blog’s password, then shows the page with its photos', async () => {
    await blog.api.patch('/blogs/main', { password: 'open sesame' });
    const page = await open('/posts/shapes/');
    for (const password of ['wrong one', 'open sesame']) {
      await page.getByLabel('Password').fill(password);
      await page.getByRole('button').click();
      if (password === 'wrong one') await page.getByRole('alert').waitFor();
    }
    const photo = page.locator('.gallery img').first();
    await expect.poll(() => photo.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    expect(page.url()).toBe(`${blog.origin}/posts/shapes/`);
    expect(await page.context().cookies()).toHaveLength(1);
  });
});
