import JSZip from 'jszip';
import type { Browser } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { LOOKS } from '#libs/blogs';
import { newId } from '#libs/database';
import { type BlogServer, startBlog } from '#test/blog';
import { DESKTOP, openBrowser, PHONE } from '#test/browser';
import { signIn } from '#test/dashboard';
import { colourAt, flat } from '#test/decoding';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { REFERENCED_KEYS } from '../../libs/installation/src/referenced-blobs.js';

const OWNER = 'owner@example.org';
const LOOK_PAGE = '/-/blogs/main/settings/look';

needs('postgres', 'chromium')('a blog’s look', () => {
  let blog: BlogServer;
  let browser: Browser;
  let owner: Awaited<ReturnType<typeof signIn>>;

  beforeAll(async () => {
    [blog, browser] = await Promise.all([startBlog(), openBrowser()]);
    const photo = await blog.photo(1600, 1200);
    for (let day = 1; day <= 7; day++) {
      const photos = Array.from({ length: 5 }, () => ({ ...photo, id: newId() }));
      await blog.publish({ title: day === 7 ? 'W'.repeat(60) : `Day ${day}`, text: 'Words.', tags: ['walks'], photos });
    }
    await blog.publish({ title: 'About us', text: 'Two walkers.', isPage: true });
    await blog.database.rows('UPDATE photos SET original_key = $1', [photo.media.renditions[0].key]);
    await blog.api.patch('/blogs/main', { ownerAddress: OWNER });
    owner = await signIn(blog, OWNER);
  });
  afterAll(() => Promise.all([browser?.close(), blog?.close()]));

  const change = (fields: object) => blog.api.patch('/blogs/main', fields);
  const saved = () => blog.api.get('/blogs/main');
  const putIcon = (bytes: Buffer, type = 'image/png', slug = 'main') =>
    blog.api.call('PUT', `/blogs/${slug}/icon`, bytes, { 'content-type': type });
  const iconLink = async () => /rel="apple-touch-icon" href="(.*?)"/.exec((await blog.fetch('')).text)?.[1];
  const icon = async () => (await blog.fetch((await iconLink())!)).bytes;

  async function newPage(options: object) {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    return page;
  }

  describe('for readers', () => {
    it('is the journal until another is chosen, and no other word is one', async () => {
      expect(await saved()).toMatchObject({ look: 'journal', hasIcon: false });
      const { status, body } = await blog.api.call('PATCH', '/blogs/main', { look: 'poster' });
      expect([status, body.errors[0].field]).toEqual([400, 'look']);
    });

    it('changes no markup but the hints for loading photos', async () => {
      for (const path of ['', 'posts/day-1/', 'archive/', 'search/?q=words']) {
        const markups = new Set();
        for (const look of LOOKS) {
          await change({ look });
          const { text } = await blog.fetch(path);
          markups.add(text.replace(/<style>[^]*<\/style>| (sizes|loading|decoding)=".*?"/g, ''));
        }
        expect(markups.size, path).toBe(1);
      }
    });

    it.each([
      ['journal', { across: 1, width: 324 }],
      ['grid', { across: 3, width: 119 }],
      ['magazine', { across: 1, width: 360 }],
    ])('lays the %s out in its own way, light and dark, within a phone in either direction', async (look, first) => {
      const page = await newPage(PHONE);
      await change({ look, language: 'en' });
      await page.goto(blog.origin);
      const covers = await Promise.all((await page.locator('.cover').all()).map((cover) => cover.boundingBox()));
      const across = covers.filter((cover) => cover!.y === covers[0]!.y).length;
      expect({ across, width: Math.round(covers[0]!.width) }).toEqual(first);

      expect(
        await page
          .locator('.cards h2')
          .first()
          .evaluate((title) => getComputedStyle(title).opacity),
      ).toBe('1');

      const paper = async () => (await colourAt(await page.screenshot(), 1, 1))[0];
      expect(await paper()).toBeGreaterThan(240);
      await page.emulateMedia({ colorScheme: 'dark' });
      expect(await paper()).toBeLessThan(25);

      for (const language of ['ar', 'en']) {
        await change({ language });
        for (const path of ['/', `/posts/${'w'.repeat(60)}/`, '/tags/walks/', '/search/']) {
          await page.goto(blog.origin + path);
          expect(await page.evaluate('document.documentElement.scrollWidth'), `${language} ${path}`).toBe(360);
        }
      }
    });

    it.each(LOOKS)('tells the browser how large the %s draws its photos', async (look) => {
      await change({ look });
      const page = await newPage(DESKTOP);
      for (const path of ['/', '/posts/day-1/']) {
        await page.goto(blog.origin + path);
        const ratios = await page.locator('.tile img').evaluateAll((images) =>
          images.map((image) => {
            const sizes = image.sizes.split(', ').map((size) => /^(.*?) ?(\d+)(vw|px)$/.exec(size));
            const [, , number, unit] = sizes.find(([, query]) => matchMedia(query).matches);
            const drawn = Math.max(image.clientWidth, (image.clientHeight * 4) / 3);
            return (number * (unit === 'vw' ? innerWidth / 100 : 1)) / drawn;
          }),
        );
        expect(Math.min(...ratios), path).toBeGreaterThan(0.9);
        expect(Math.max(...ratios), path).toBeLessThan(1.3);
      }
    });
  });

  describe('its icon', () => {
    it('is a small square without the photo’s metadata, in the page and the feeds', async () => {
      expect((await putIcon(await picture({ width: 900, height: 600, gps: true }), 'image/jpeg')).body.hasIcon).toBe(
        true,
      );
      const { format, width, height, exif } = await sharp(await icon()).metadata();
      expect([format, width, height, exif]).toEqual(['png', 192, 192, undefined]);
      expect((await blog.fetch('feed.json')).json().icon).toBe(blog.origin + (await iconLink()));
      expect((await blog.fetch('feed.xml')).text).toContain(`<icon>${blog.origin}${await iconLink()}</icon>`);
    });

    it.each([
      ['black', 0, 255],
      ['white', 255, 28],
    ])('keeps a wide %s logo whole and visible', async (background, ink, ground) => {
      const former = await iconLink();
      const bar = sharp({ create: { width: 300, height: 50, channels: 4, background } });
      await putIcon(await bar.extend({ top: 20, bottom: 20, background: '#0000' }).png().toBuffer());
      expect([(await colourAt(await icon(), 4, 96))[0], (await colourAt(await icon(), 96, 50))[0]]).toEqual([
        ink,
        ground,
      ]);
      expect((await blog.fetch(former!)).status).toBe(404);
    });

    it('stays as it is when a file is no picture', async () => {
      const before = await iconLink();
      const svg = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
      for (const bytes of [svg, (await picture()).subarray(0, 300), Buffer.alloc(0)]) {
        expect((await putIcon(bytes)).status).toBe(400);
      }
      expect((await putIcon(svg, 'image/svg+xml')).status).toBe(415);
      expect((await blog.api.call('PUT', '/blogs/main/icon', {})).status).toBe(415);
      expect(await iconLink()).toBe(before);
    });

    it('is in the owner’s download, with the look', async () => {
      const zip = await JSZip.loadAsync((await owner.get('/-/blogs/main/settings/export')).bytes);
      expect(await zip.file('icon.png')!.async('nodebuffer')).toEqual(await icon());
      expect(JSON.parse(await zip.file('blog.json')!.async('string')).look).toBe((await saved()).look);
    });

    it('is behind a private blog’s password', async () => {
      const path = (await iconLink())!;
      await change({ password: 'open sesame' });
      onTestFinished(() => change({ password: null, visibility: 'public' }));
      expect([(await blog.fetch(path)).status, await iconLink()]).toEqual([401, undefined]);
    });

    it('is kept by housekeeping and backups until it, or its blog, is removed', async () => {
      const kept = async () => (await blog.database.rows(REFERENCED_KEYS)).map(({ key }) => key);
      const keyOf = async (slug) =>
        (await blog.database.row('SELECT icon_key FROM blogs WHERE slug = $1', [slug])).iconKey;
      await blog.api.post('/blogs', { slug: 'other', title: 'Other' });
      await putIcon(await flat('teal').png().toBuffer(), 'image/png', 'other');
      const keys = [await keyOf('main'), await keyOf('other')];
      expect(await kept()).toEqual(expect.arrayContaining(keys));
      expect((await blog.fetch(`media/icon/${keys[1]}.png`)).status).toBe(404);

      await blog.api.delete('/blogs/other');
      await blog.api.delete('/blogs/main/icon');
      expect((await kept()).filter((key) => keys.includes(key))).toEqual([]);
      expect((await blog.api.call('GET', '/blogs/main/icon')).status).toBe(404);
    });
  });

  describe('in the dashboard', () => {
    async function openLookPage(javaScriptEnabled = false) {
      const page = await newPage({ ...PHONE, javaScriptEnabled });
      await page.context().addCookies([owner.browserCookie]);
      await page.goto(blog.origin + LOOK_PAGE);
      return page;
    }

    it('previews a private blog at another domain with its photos, and changes nothing until Save', async () => {
      await change({ look: 'journal', password: 'open sesame', domain: 'photos.example.org' });
      onTestFinished(() => change({ password: null, visibility: 'public', domain: null }));
      const page = await openLookPage();
      await page.getByLabel('Grid').check();
      await page.getByLabel('Green').check();
      await page.getByRole('button', { name: 'Preview' }).click();
      expect(Math.round((await page.locator('.cover').first().boundingBox())!.width)).toBe(119);
      await page.getByRole('link', { name: 'Day 6' }).click();
      await page.getByRole('link', { name: 'Magazine' }).click();
      expect(await page.locator('h1').textContent()).toBe('Day 6');
      expect((await owner.get((await page.locator('.gallery img').first().getAttribute('src'))!)).status).toBe(200);
      expect(await page.content()).not.toMatch(/csrf|key=/);
      await page.getByRole('link', { name: 'Done' }).click();
      expect(await saved()).toMatchObject({ look: 'journal', accentColour: null });

      await page.getByRole('button', { name: 'Save' }).click();
      await page.getByText('Your blog has its new look.').waitFor();
      expect(await saved()).toMatchObject({ look: 'magazine', accentColour: '#1f6f5b' });
      const [entry] = await blog.api.items('/audit-entries?blog=main');
      expect(entry).toMatchObject({ who: OWNER, details: { look: 'magazine' } });
    });

    it('leads out of a preview to the blog itself, and has none of an unknown look', async () => {
      expect((await owner.get(`${LOOK_PAGE}/preview/grid-1f6f5b/archive/`)).headers.location).toBe(
        `${blog.origin}/archive/`,
      );
      for (const name of ['poster-1f6f5b', 'grid-red']) {
        expect((await owner.get(`${LOOK_PAGE}/preview/${name}/`)).status).toBe(404);
      }
      expect((await owner.post(LOOK_PAGE, { look: 'grid', colour: 'red;}' })).status).toBe(400);
    });

    it.each([false, true])('takes a colour from the picker alone (script: %s)', async (script) => {
      await change({ accentColour: null });
      const page = await openLookPage(script);
      await page.getByLabel('Pick a colour').fill('#ffff00');
      expect(await page.getByLabel('Another colour').isChecked()).toBe(script);
      await page.getByRole('button', { name: 'Save' }).click();
      await page.getByText('Your blog has its new look.').waitFor();
      expect((await saved()).accentColour).toBe('#ffff00');
    });

    it('takes an icon, says what is wrong with a file, and removes it', async () => {
      const page = await openLookPage();
      for (const [bytes, answer] of [
        [Buffer.from('words'), 'No icon can be made of that file.'],
        [Buffer.alloc(16 * 2 ** 20), 'That picture is too large.'],
        [await picture(), 'Your blog has its new icon.'],
      ] as const) {
        await page
          .getByLabel('A photo or a logo')
          .setInputFiles({ name: 'a.jpg', mimeType: 'image/jpeg', buffer: bytes });
        await page.getByRole('button', { name: 'Use as icon' }).click();
        await page.getByText(answer).waitFor();
      }
      expect((await owner.get((await page.getByAltText('The blog’s icon').getAttribute('src'))!)).bytes).toEqual(
        await icon(),
      );
      await page.getByRole('button', { name: 'Remove the icon' }).click();
      await page.getByText('The icon is removed.').waitFor();
      expect((await saved()).hasIcon).toBe(false);
    });

    it('takes no upload without a session or its token, and none at another route', async () => {
      const body = new FormData();
      body.set('icon', new Blob([await picture()]));
      const { name, value } = owner.browserCookie;
      const send = async (path: string, headers = {}) =>
        (await fetch(blog.origin + path, { method: 'POST', body, headers, redirect: 'manual' })).status;
      const cookie = `${name}=${value}`;
      expect(await send(`${LOOK_PAGE}/icon`)).toBe(303);
      expect(await send(`${LOOK_PAGE}/icon`, { cookie })).toBe(403);
      expect(await send(`${LOOK_PAGE}/icon`, { cookie, 'content-type': 'multipart/form-data; boundary=x' })).toBe(400);
      expect(await send(LOOK_PAGE, { cookie })).toBe(415);
      expect((await saved()).hasIcon).toBe(false);
    });

    it('has no word outside the catalogue', async () => {
      await change({ language: 'en-XA', title: '東京' });
      const page = await openLookPage();
      expect(await page.locator('body').innerText()).not.toMatch(/[a-z]{2}/i);
      await page.goto(`${blog.origin}${LOOK_PAGE}/preview/grid-1f6f5b/`);
      expect(await page.locator('.preview-bar').innerText()).not.toMatch(/[a-z]{2}/i);
    });
  });
});
