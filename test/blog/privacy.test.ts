import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { newId } from '#libs/database';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

needs('postgres')('blogs that are not public', () => {
  let blog: BlogServer;
  let paths: { pages: string[]; feeds: string[] };
  let client = 0;

  beforeAll(async () => {
    blog = await startBlog({ MAILROLL_TRUSTED_PROXIES: '127.0.0.1' });
    await blog.api.post('/blogs', { slug: 'family', title: 'Family', description: 'Secret', password: 'sésame ouvre' });
    await blog.api.post('/blogs', { slug: 'neighbours', title: 'Neighbours', password: 'sésame ouvre' });
    const photo = await blog.photo();
    const file = { id: newId(), name: 'a.txt', ...(await blog.storage.put(Buffer.from('Secret'))) };
    const content = { photos: [photo], tags: ['kin'], blocks: [{ kind: 'file', ...file }], parts: [file] };
    const { path } = await blog.publish({ blog: 'family', title: 'Secret', date: '2026-05-05', ...content });
    const inFamily = (list: string[]) => list.map((one) => `/family/${one}`);
    paths = {
      pages: inFamily(['', path, 'tags/', 'tags/kin/', 'archive/', 'archive/2026/05/', 'search/?q=kin', 'widget/']),
      feeds: inFamily(['feed.json', 'feed.xml', 'tags/kin/feed.xml', photo.path, `${path}files/${file.id}/a.txt`]),
    };
  });
  afterAll(() => blog?.close());

  const unlock = (password: string, { slug = 'family', next = '', from = `192.0.2.${++client}` } = {}) =>
    blog.fetch(`${slug}/unlock`, { 'x-forwarded-for': from }, { password, next });
  const cookieOf = async (slug: string) =>
    (await unlock('sésame ouvre', { slug })).headers['set-cookie']![0]!.split(';')[0]!;
  const withKey = (path: string, key: string) => `${path}${path.includes('?') ? '&' : '?'}key=${key}`;
  const feedKey = async () =>
    /feed\.xml\?key=([\w-]+)/.exec((await blog.fetch('family/', { cookie: await cookieOf('family') })).text)![1]!;

  it('open every page with the password, for no shared cache, and none without it afterwards', async () => {
    const cookie = `other=1; ${await cookieOf('family')}`;
    for (const path of [...paths.pages, ...paths.feeds]) {
      const { status, headers } = await blog.fetch(path, { cookie });
      expect([status, headers['x-robots-tag']], path).toEqual([200, 'noindex']);
      expect(headers['cache-control'], path).toMatch(/^(private|no-store)/);
      const refused = await blog.fetch(path, { 'if-none-match': headers.etag ?? '' });
      expect([refused.status, refused.headers['cache-control']], path).toEqual([401, 'no-store']);
      expect(refused.text, path).not.toMatch(/Secret|mrf_/);
    }
    expect((await blog.fetch('family/sitemap.xml', { cookie })).status).toBe(404);
  });

  it('do not tell a stranger which pages exist, nor give away the feed key', async () => {
    for (const path of ['posts/none/', 'sitemap.xml', 'media/x/y', 'tags/none/feed.json', 'no/such/route']) {
      const { status, text } = await blog.fetch(`family/${path}`);
      expect([status, text.includes('mrf_')], path).toEqual([401, false]);
    }
  });

  it('show a stranger nothing of the first blog at an address that names no blog', async () => {
    await blog.api.patch('/blogs/main', { title: 'Secret', password: 'sésame ouvre' });
    onTestFinished(() => blog.api.patch('/blogs/main', { visibility: 'public' }));
    for (const path of ['nobody/', 'nobody/no/such/route']) {
      const { status, text } = await blog.fetch(path);
      expect([status, /Secret|mrf_/.test(text)], path).toEqual([404, false]);
    }
  });

  it('have no photo that another blog’s path reaches', async () => {
    const cookie = await cookieOf('neighbours');
    for (const path of paths.feeds.slice(3)) {
      expect((await blog.fetch(path.replace('/family', ''))).status).toBe(404);
      expect((await blog.fetch(path.replace('family', 'neighbours'), { cookie })).status).toBe(404);
    }
    expect((await blog.fetch('family/', { cookie: cookie.replace('neighbours', 'family') })).status).toBe(401);
  });

  it('remember the password in a cookie that scripts cannot read, and return to the page that was asked for', async () => {
    const { status, headers } = await unlock('sésame ouvre '.normalize('NFD'), { next: 'posts/secret/' });
    expect([status, headers.location]).toEqual([303, '/family/posts/secret/']);
    expect(headers['set-cookie']![0]).toMatch(/; Path=\/family;.*HttpOnly; SameSite=Lax/);
    for (const next of ['/example.org', '\\example.org', 'a/../..//example.org', 'a\r\nb']) {
      expect((await unlock('sésame ouvre', { next })).headers.location).toBe('/family/');
    }
  });

  it('open feeds and their photos by a key, and nothing else', async () => {
    const key = await feedKey();
    for (const path of paths.feeds) expect((await blog.fetch(withKey(path, key))).status, path).toBe(200);
    for (const path of paths.pages) expect((await blog.fetch(withKey(path, key))).status, path).toBe(401);
    expect((await blog.fetch(withKey('family/feed.json', `${key}x`))).status).toBe(401);
    const [item] = (await blog.fetch(withKey('family/feed.json', key))).json().items;
    expect((await fetch(/<img src="(.*?)"/.exec(item.content_html)![1]!)).status).toBe(200);
    const missing = await blog.fetch(withKey('family/tags/none/feed.xml', key));
    expect([missing.status, missing.headers['set-cookie']]).toEqual([404, undefined]);
  });

  it('give each photo and file in a feed a key that opens nothing else, and only while it is published', async () => {
    const { id } = await blog.publish({ blog: 'family', title: 'Shared', photos: [await blog.photo()] });
    const { text, json } = await blog.fetch(withKey('family/feed.json', await feedKey()));
    expect((await blog.fetch(/href=\\"(\S+a\.txt\S+)\\"/.exec(text)![1]!)).text).toBe('Secret');
    const { image } = json().items[0];
    expect((await blog.fetch(image)).status).toBe(200);
    const key = new URL(image).searchParams.get('key')!;
    for (const path of [...paths.pages, ...paths.feeds])
      expect((await blog.fetch(withKey(path, key))).status, path).toBe(401);

    await blog.api.post(`/posts/${id}/unpublish`);
    const gone = await blog.fetch(image);
    expect([gone.status, gone.text.includes('mrf_')]).toEqual([404, false]);
  });

  it('make one client wait after ten wrong passwords, and no other', async () => {
    const from = '2001:db8::1';
    const tries = await Promise.all(Array.from({ length: 12 }, () => unlock('wrong', { from })));
    expect(tries.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429, 429]);
    expect((await unlock('sésame ouvre', { from: '2001:db8::2' })).status).toBe(429);
    expect((await unlock('sésame ouvre')).status).toBe(303);
  });

  it('let an export pass read one blog as static pages, and leave the cache alone', async () => {
    const { pass } = await blog.api.post('/blogs/family/export-pass');
    const headers = { 'mailroll-export': pass, 'mailroll-export-base': 'https://copy.example/old' };
    const page = await blog.fetch('family/posts/secret/', headers);
    expect(page.link('canonical')).toBe('https://copy.example/old/posts/secret/');
    expect(page.text).toContain('src="../../media/');
    expect(page.text).not.toMatch(/mrf_|search\/|(href|src)="\//);
    expect((await blog.fetch('neighbours/', headers)).status).toBe(403);
    const { text } = await blog.fetch('family/posts/secret/', { cookie: await cookieOf('family') });
    expect(text).not.toContain('copy.example');
  });

  it('end every cookie and feed key when the password is set anew', async () => {
    const [cookie, key] = [await cookieOf('family'), await feedKey()];
    await blog.api.patch('/blogs/family', { password: 'another one' });
    expect((await blog.fetch('family/', { cookie })).status).toBe(401);
    expect((await blog.fetch(withKey('family/feed.json', key))).status).toBe(401);
  });

  it('are open to whoever has the address when unlisted, but not to search engines', async () => {
    await blog.api.patch('/blogs/family', { visibility: 'unlisted' });
    for (const path of [...paths.pages, ...paths.feeds]) {
      const { status, headers } = await blog.fetch(path);
      expect([status, headers['x-robots-tag']], path).toEqual([200, 'noindex']);
      expect(headers['cache-control'], path).toMatch(/^(private|no-store)/);
    }
    expect((await blog.fetch('family/sitemap.xml')).status).toBe(404);
    expect((await blog.fetch('robots.txt')).text).not.toContain('family');
  });
});
