import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { newId } from '#libs/database';
import { StorageOutageError } from '#libs/storage';
import { log } from '#libs/telemetry';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

needs('postgres')('a public blog', () => {
  let blog: BlogServer;
  beforeAll(async () => void (blog = await startBlog()));
  afterAll(() => blog?.close());

  it('has a home page and feeds before its first post', async () => {
    expect((await blog.fetch('/')).text).toContain('Nothing here yet.');
    expect((await blog.fetch('/feed.json')).json().items).toEqual([]);
    for (const path of ['archive/', 'tags/', 'widget/', 'feed.xml', 'sitemap.xml']) {
      expect((await blog.fetch(path)).status, path).toBe(200);
    }
  });

  it('shows a post with its canonical URL, its preview picture and no address, and sets no cookie', async () => {
    const photo = await blog.photo();
    const { path } = await blog.publish({ title: 'Lisbon', text: 'Trams &amp; tiles', photos: [photo], tags: ['Sea'] });
    const page = await blog.fetch(`${path}?utm_source=x`, { host: 'elsewhere.example' });
    expect(page.link('canonical')).toBe(`${blog.origin}/posts/lisbon/`);
    expect(page.text).toContain(`<meta property="og:image" content="${blog.origin}/${photo.path}">`);
    expect(page.text).toContain('<meta name="description" content="Trams &amp; tiles">');
    expect(page.text).toContain('href="/tags/sea/"');
    expect(page.text).not.toMatch(/ana@|trimmed signature|Testflex|elsewhere/);
    expect(page.headers['set-cookie']).toBeUndefined();
    expect(page.headers['referrer-policy']).toBe('no-referrer');
    expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'(?!.*(unsafe|http|\*))/);
  });

  it('does not repeat the date under a post that has it for a title', async () => {
    await blog.api.patch('/blogs/main', { timeZone: 'UTC' });
    const date = '2019-03-04T12:00:00Z';
    const posts = [await blog.publish({ title: '4 March 2019', date }), await blog.publish({ title: 'Titled', date })];
    const hides = async (path: string) => (await blog.fetch(path)).text.match(/<time [^>]* hidden>/g)?.length ?? 0;
    expect([await hides(posts[0]!.path), await hides(posts[1]!.path), await hides('archive/2019/03/')]).toEqual([
      1, 0, 1,
    ]);
  });

  it('names the author once they have a name that is no address, and shows exposure once asked to', async () => {
    const { path } = await blog.publish({ title: 'Named', photos: [await blog.photo()] });
    await blog.database.rows(`UPDATE senders SET name = 'ana@example.org'`);
    expect((await blog.fetch(path)).text).not.toContain('ana@');
    await blog.database.rows(`UPDATE senders SET name = 'Ana Reis'`);
    expect((await blog.fetch(path)).text).toContain('Ana Reis');
    await blog.api.patch('/blogs/main', { showExposure: true });
    expect((await blog.fetch(path)).text.replaceAll('\u00a0', ' ')).toContain('Testflex · ƒ/1.8 · 1/250 s · ISO 50');
  });

  it('keeps an author’s text as text on every page', async () => {
    const hostile = `"'><script>alert(1)</script>`;
    const photos = [{ ...(await blog.photo()), caption: hostile, alt: hostile }];
    const blocks = [{ kind: 'file', id: newId(), name: hostile, bytes: 1 }];
    const { path } = await blog.publish({ title: hostile, slug: 'hostile', photos, blocks, tags: [hostile] });
    await blog.api.patch('/blogs/main', { description: hostile, customCss: 'a{}</STYLE ><b>' });
    const search = `search/?q=${encodeURIComponent(hostile)}`;
    for (const at of ['', path, 'tags/', 'tags/script-alert-1-script/', 'widget/', 'feed.xml', search]) {
      const { text, status } = await blog.fetch(at);
      expect(status, at).toBe(200);
      expect(text, at).toContain('&lt;script&gt;');
      expect(text, at).not.toMatch(/<script>|<\/STYLE/);
    }
    await blog.api.patch('/blogs/main', { description: '', customCss: '' });
  });

  it('shows only the published revision and its photos, at the same URL when that changes', async () => {
    const [old, fresh] = [await blog.photo(), await blog.photo()];
    const { id, path } = await blog.publish({ title: 'Before', photos: [old], tags: ['then'] });
    const revision = await blog.revise(id, { title: 'Afterwards', photos: [fresh], tags: ['now'] });
    const seen = async () => ({
      title: /<h1.*?>(.*?)</.exec((await blog.fetch(path)).text)?.[1],
      found: (await blog.fetch('search/?q=afterwards')).titles,
      statuses: await Promise.all(
        [old.path, 'tags/then/', fresh.path, 'tags/now/'].map(async (at) => (await blog.fetch(at)).status),
      ),
    });
    expect(await seen()).toEqual({ title: 'Before', found: [], statuses: [200, 200, 404, 404] });
    await blog.show(id, revision);
    expect(await seen()).toEqual({ title: 'Afterwards', found: ['Afterwards'], statuses: [404, 404, 200, 200] });
  });

  it.each([
    ['unpublished', (id: string) => blog.api.post(`/posts/${id}/unpublish`)],
    ['deleted', (id: string) => blog.database.rows('DELETE FROM posts WHERE id = $1', [id])],
  ])('has nothing of a post that was %s, at once and on every replica', async (word, remove) => {
    const replica = await blog.replica();
    const photo = await blog.photo();
    const { id, path } = await blog.publish({ title: word, photos: [photo], tags: [word] });
    const lists = ['', 'feed.json', 'feed.xml', 'sitemap.xml', 'widget/', 'tags/', `search/?q=${word}`];
    const traces = async () => {
      const pages = await Promise.all(lists.map(replica));
      const own = await Promise.all([path, photo.path, `tags/${word}/`].map(replica));
      return [...pages.map(({ text }) => text.includes(`/${word}/`)), ...own.map(({ status }) => status !== 404)];
    };
    expect(await traces()).toEqual(Array(10).fill(true));
    await remove(id);
    expect(await traces()).toEqual(Array(10).fill(false));
  });

  it('shows a video by its poster, and loads no more of it until asked', async () => {
    const video = await blog.photo();
    const stored = await blog.storage.put(Buffer.from('film'));
    video.media.renditions.push({ name: '640-aaaa.mp4', type: 'video/mp4', width: 640, height: 480, ...stored });
    const { path } = await blog.publish({ title: 'Film', photos: [video] });
    const src = `/media/${video.id}/640-aaaa.mp4`;
    expect((await blog.fetch(path)).text).toContain(`preload="none" src="${src}" poster="/${video.path}"`);
    expect((await blog.fetch('feed.json')).json().items[0].content_html).toContain(`src="${blog.origin}${src}"`);
    expect((await blog.fetch('/')).text).not.toContain('.mp4');
    expect((await blog.fetch(src)).headers['content-type']).toBe('video/mp4');
  });

  it('fails a rendition that storage has lost in a way that no cache keeps, and logs no URL', async () => {
    const logged = vi.spyOn(log, 'error').mockImplementation(() => {});
    const photo = await blog.photo();
    await blog.publish({ title: 'Lost', photos: [photo] });
    await blog.storage.remove(photo.media.renditions[1]!.key);
    const { status, headers } = await blog.fetch(`${photo.path}?key=secret`);
    expect([status, headers['cache-control']]).toEqual([500, 'no-store']);
    expect(logged.mock.calls).toEqual([[{ err: expect.any(Error), route: '/media/:id/:name' }, 'A page failed']]);
    logged.mockRestore();
  });

  it('logs an outage once, however many readers meet it', async () => {
    const logged = vi.spyOn(log, 'error').mockImplementation(() => {});
    const photo = await blog.photo();
    await blog.publish({ title: 'Away', photos: [photo] });
    const read = vi.spyOn(blog.storage, 'read').mockRejectedValue(new StorageOutageError('The disk is gone.'));
    onTestFinished(() => [logged, read].forEach((spy) => spy.mockRestore()));
    const answers = await Promise.all([1, 2, 3].map(() => blog.fetch(photo.path)));
    for (const { status, headers } of answers) expect([status, headers['retry-after']]).toEqual([503, '5']);
    expect(logged).toHaveBeenCalledOnce();
  });

  it('leaves out a photo that was refused', async () => {
    const refused = { ...(await blog.photo()), media: null as never };
    const { path } = await blog.publish({ title: 'Refused', photos: [refused, await blog.photo()] });
    expect((await blog.fetch(path)).text.match(/<img /g)).toHaveLength(1);
    expect((await blog.fetch(refused.path)).status).toBe(404);
  });

  it('answers 304 while a page is unchanged, and compresses it for those who ask', async () => {
    const { headers, text } = await blog.fetch('/');
    expect((await blog.fetch('/', { 'if-none-match': headers.etag })).status).toBe(304);
    const encoded = async (accepted: string) => (await blog.fetch('/', { 'accept-encoding': accepted })).bytes;
    const [first, second] = [await encoded('gzip, br'), await encoded('br')];
    expect([first, second].map((bytes) => String(brotliDecompressSync(bytes)))).toEqual([text, text]);
    expect(second.length).toBeLessThan(first.length);
    expect(String(gunzipSync(await encoded('br;q=0, gzip;q=0.5')))).toBe(text);
    await blog.publish({ title: 'News' });
    expect((await blog.fetch('/', { 'if-none-match': headers.etag })).titles[0]).toBe('News');
  });

  it('serves a rendition whole, in ranges and conditionally', async () => {
    const photo = await blog.photo();
    await blog.publish({ title: 'Ranges', photos: [photo] });
    const { bytes, headers } = await blog.fetch(photo.path);
    expect(headers).toMatchObject({
      'content-type': 'image/jpeg',
      'content-length': String(bytes.length),
      'cache-control': 'public, max-age=31536000, s-maxage=60, immutable',
    });
    const part = await blog.fetch(photo.path, { range: 'bytes=10-19' });
    expect([part.status, part.headers['content-range']]).toEqual([206, `bytes 10-19/${bytes.length}`]);
    expect(part.bytes).toEqual(bytes.subarray(10, 20));
    expect((await blog.fetch(photo.path, { range: `bytes=${bytes.length}-` })).status).toBe(416);
    expect((await blog.fetch(photo.path, { range: 'bytes=0-1', 'if-range': '"other"' })).status).toBe(200);
    expect((await blog.fetch(photo.path, { 'if-none-match': headers.etag })).status).toBe(304);
    const head = await fetch(`${blog.origin}/${photo.path}`, { method: 'HEAD' });
    expect(head.headers.get('content-length')).toBe(String(bytes.length));
  });

  it('leads from a rendition’s name before a rebuild to the nearest one now', async () => {
    const photo = await blog.photo();
    const { path } = await blog.publish({ title: 'Rebuilt', photos: [photo] });
    await Promise.all([blog.fetch(path), blog.fetch(photo.path)]);
    const { media } = await blog.photo(600, 450, 'bbbb');
    await blog.database.rows('UPDATE photos SET media = $2 WHERE id = $1', [photo.id, JSON.stringify(media)]);
    expect((await fetch(`${blog.origin}/${photo.path}`)).url).toBe(`${blog.origin}/media/${photo.id}/600-bbbb.jpg`);
    expect((await blog.fetch(path)).text).not.toContain('-aaaa.jpg');
  });

  it('offers a published file as a download that cannot open, and no other part of the mail', async () => {
    const stored = await blog.storage.put(Buffer.from('<script>alert(1)</script>'));
    const [offered, kept] = [newId(), newId()];
    const blocks = [{ kind: 'file', id: offered, name: '../Résumé "1".html', bytes: stored.bytes }];
    const parts = [offered, kept].map((id) => ({ id, type: 'text/html', ...stored }));
    const { path } = await blog.publish({ title: 'Files', blocks, parts });
    const href = /href="([^"]*)" download/.exec((await blog.fetch(path)).text)![1]!;
    const { headers, text } = await blog.fetch(href);
    expect(text).toBe('<script>alert(1)</script>');
    expect(headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': `attachment; filename=".._R_sum_ _1_.html"; filename*=UTF-8''.._R%C3%A9sum%C3%A9%20%221%22.html`,
      'content-security-policy': expect.stringContaining('sandbox'),
      'x-content-type-options': 'nosniff',
    });
    expect((await blog.fetch(href.replace(offered, kept))).status).toBe(404);
  });

  it('finds a post by a slug in any script, with or without the final slash', async () => {
    const { path } = await blog.publish({ title: '京都の秋'.repeat(20) });
    expect((await blog.fetch(path)).status).toBe(200);
    expect((await blog.fetch(path.slice(0, -1))).link('canonical')).toBe(`${blog.origin}/${path}`);
  });

  it.each([
    'posts/none/',
    'posts/a%00b/',
    'posts/%E0%A4%A/',
    'a%00/',
    'favicon.ico',
    'media/no-id/640-a.jpg',
    'from/x/',
    'from/99999999999999999999999/',
    'from/-5/',
    'archive/2026/13/',
    'archive/0000/01/',
    'tags//feed.json',
    'sitemaps/x.xml',
    'review/mrl_0123456789abcdef0123456789abcdef/no/such/thing/here',
    'review/mrl_0123456789abcdef0123456789abcdef%',
  ])('refuses /%s with a page that does not repeat it', async (path) => {
    const { status, text, headers } = await blog.fetch(path);
    expect([400, 404]).toContain(status);
    expect(headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'referrer-policy': 'no-referrer' });
    expect(text).not.toContain(path);
  });
});
