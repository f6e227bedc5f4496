import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type BlogServer, startBlog } from '#test/blog';
import { expectAnswer, startDaemon } from '#test/daemon';
import { tempFolder } from '#test/folders';
import { needs, programPath } from '#test/needs';
import { freePort } from '#test/ports';

/** The manual's own example, in a server that caches whatever it may. */
function configuration(port: number, upstream: string): string {
  const [, location] = /```nginx\n([^`]*)```/.exec(readFileSync('docs/blog.md', 'utf8'))!;
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  return `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      access_log off; ${temporary.join(' ')}
      proxy_cache_path cache keys_zone=shared:1m; proxy_cache shared; proxy_cache_valid 200 1h;
      add_header X-Cache $upstream_cache_status;
      server { listen 127.0.0.1:${port}; ${location.replace('http://127.0.0.1:8080', upstream)} }
    }`;
}

needs('postgres', 'nginx')('blogs under a path prefix, behind an nginx that caches', () => {
  let blog: BlogServer;
  let nginx: Awaited<ReturnType<typeof startDaemon>>;
  let base: string;

  beforeAll(async () => {
    const [port, folder] = [await freePort(), tempFolder('nginx')];
    base = `http://127.0.0.1:${port}/photos`;
    blog = await startBlog({ MAILROLL_PUBLIC_URL: base, MAILROLL_TRUSTED_PROXIES: '127.0.0.1' });
    writeFileSync(join(folder, 'nginx.conf'), configuration(port, blog.origin));
    const command = [programPath('nginx'), '-e', 'stderr', '-p', folder, '-c', 'nginx.conf'];
    nginx = await startDaemon({
      command,
      folder,
      probe: () => expectAnswer(port, /^HTTP/, 'GET /photos/ HTTP/1.0\r\n\r\n'),
    });
  });
  afterAll(() => Promise.all([nginx?.destroy(), blog?.close()]));

  const get = (path: string, headers = {}) => fetch(`${base}/${path}`, { headers, redirect: 'manual' });

  it('let it keep a public photo, but no page or feed of a post that has been unpublished', async () => {
    const photo = await blog.photo();
    const { id, path } = await blog.publish({ title: 'Regretted', photos: [photo] });
    const pages = ['', path, 'feed.json', 'feed.xml', 'sitemap.xml', 'widget/', 'search/?q=regretted'];
    const showsIt = async (page: string) => (await (await get(page)).text()).includes(`/photos/${path}`);
    for (const page of pages) expect(await showsIt(page), page).toBe(true);
    await (await get(photo.path)).arrayBuffer();
    await expect.poll(async () => (await get(photo.path)).headers.get('x-cache')).toBe('HIT');

    await blog.api.post(`/posts/${id}/unpublish`);
    for (const page of pages) expect(await showsIt(page), page).toBe(false);
  });

  it('let it keep nothing of a private blog', async () => {
    await blog.api.post('/blogs', { slug: 'family', title: 'Family', password: 'open sesame' });
    const photo = await blog.photo();
    const { path } = await blog.publish({ blog: 'family', title: 'Secret', photos: [photo] });
    const body = new URLSearchParams({ password: 'open sesame' });
    const { headers } = await fetch(`${base}/family/unlock`, { method: 'POST', body, redirect: 'manual' });
    expect(headers.get('location')).toBe('/photos/family/');
    const [cookie] = headers.get('set-cookie')!.split(';');

    for (const page of ['', path, 'feed.json', 'widget/', photo.path]) {
      const admitted = await get(`family/${page}`, { cookie });
      await admitted.arrayBuffer();
      expect([admitted.status, (await get(`family/${page}`)).status], page).toEqual([200, 401]);
    }
  });
});
