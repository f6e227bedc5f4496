import { HttpAdapterHost } from '@nestjs/core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { RESERVED_SLUGS } from '#libs/blogs';
import { html } from '#libs/rendering';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';
import { SiteResolver } from '../../apps/web/src/sites/site-resolver.js';

needs('postgres')('several blogs behind a proxy, under a path prefix', () => {
  let blog: BlogServer;
  beforeAll(async () => {
    blog = await startBlog({}, '/photos');
    blog.web.get(SiteResolver).addToFooter(({ root }) => html`<form action="${root}added"></form>`);
    await blog.api.post('/blogs', { slug: 'rihla', title: 'رحلة', language: 'ar', accentColour: '#1f6f5b' });
    await blog.api.post('/blogs', { slug: 'own', title: 'Own', domain: 'Bücher.Example.' });
    for (const slug of ['main', 'rihla', 'own']) {
      await blog.publish({ blog: slug, title: `In ${slug}`, photos: [await blog.photo()], tags: ['x'] });
    }
  });
  afterAll(() => blog?.close());

  it('answer whether or not the proxy takes the prefix off', async () => {
    for (const path of ['/photos', '/photos/', '/']) expect((await blog.fetch(path)).titles).toEqual(['In main']);
    for (const path of ['/photos/rihla/', '/rihla/']) expect((await blog.fetch(path)).titles).toEqual(['In rihla']);
  });

  it.each([
    ['/photos/', '127.0.0.1'],
    ['/photos/rihla/', '127.0.0.1'],
    ['/', 'xn--bcher-kva.example'],
  ])('link only to what is there, from %s on %s', async (root, host) => {
    const paths = new Set([root]);
    for (const path of paths) {
      const { status, text } = await blog.fetch(path, { host });
      expect(status, path).toBe(200);
      for (const [, url] of text.matchAll(/ (?:href|src)="(?!data:)(.*?)"/g)) {
        // Signing in is at the public URL, for every blog.
        if (url === `${blog.origin}/photos/-/sign-in`) continue;
        const { hostname, pathname } = new URL(url!, `http://${host}`);
        expect([hostname, pathname.slice(0, root.length)]).toEqual([host, root]);
        paths.add(pathname);
      }
    }
    expect(paths.size).toBeGreaterThan(10);
  });

  it('lead from a path to the blog’s own domain, where no other blog shows', async () => {
    const { port } = new URL(blog.origin);
    const { status, headers } = await blog.fetch('/photos/own/search/?q=a');
    expect([status, headers.location]).toEqual([308, `http://xn--bcher-kva.example:${port}/search/?q=a`]);
    expect((await blog.fetch('/rihla/', { host: 'XN--bcher-kva.example' })).status).toBe(404);
    expect((await blog.fetch('/main/tags/')).headers.location).toBe(`${blog.origin}/photos/tags/`);
  });

  it.each([
    ['/photos/about/', '/photos/'],
    ['/photos/archive/2026/', '/photos/'],
    ['/photos/rihla/about/us', '/photos/rihla/'],
  ])('lead back from the mistyped %s to %s', async (path, root) => {
    const { status, text } = await blog.fetch(path);
    expect([status, /class="blog-title".*?href="(.*?)"/.exec(text)?.[1]]).toEqual([404, root]);
  });

  it('each have their language, direction and colour, and what another module adds', async () => {
    const { text } = await blog.fetch('/rihla/');
    expect(text).toContain('<html lang="ar" dir="rtl">');
    expect(text).toContain('الأرشيف');
    expect(text).toContain('--accent:#1f6f5b');
    expect(text).toContain('<form action="/photos/rihla/added">');
  });

  it('cannot take the name of one of the first blog’s pages', async () => {
    const routes = blog.web.get(HttpAdapterHost).httpAdapter.getInstance().printRoutes({ commonPrefix: false });
    const names = [...routes.matchAll(/^(?:[│ ] {3})?[├└]── \/?([a-z]+)[ /]/gm)].map(([, name]) => name);
    expect(names).toContain('posts');
    expect(RESERVED_SLUGS).toEqual(expect.arrayContaining(names));
    expect((await blog.api.call('POST', '/blogs', { slug: 'tags', title: 'Tags' })).status).toBe(400);
  });

  it.each([
    [{ domain: 'https://a.example/' }, 400, 'host name alone'],
    [{ domain: 'xn--bcher-kva.example' }, 409, 'Another blog has the domain'],
    [{ language: 'English' }, 400, 'language tag'],
    [{ accentColour: 'red;}' }, 400, 'colour'],
    [{ visibility: 'password' }, 400, 'password'],
    [{ password: 'abc' }, 400, 'password'],
    [{ timeZone: 'Mars/Olympus' }, 400, 'time zone'],
  ])('refuse the change %j', async (changes, status, words) => {
    const reply = await blog.api.call('PATCH', '/blogs/rihla', changes);
    expect([reply.status, reply.body.detail]).toEqual([status, expect.stringContaining(words)]);
  });

  it('are listed all together, or one by its slug', async () => {
    const slugs = async (path: string) => (await blog.api.items(path)).map(({ slug }) => slug);
    expect([await slugs('/blogs'), await slugs('/blogs?blog=own')]).toEqual([['own', 'rihla', 'main'], ['own']]);
  });

  it('never show a password, nor lose it while it is asked for', async () => {
    const changed = await blog.api.patch('/blogs/rihla', { password: 'open sesame' });
    expect(changed).toMatchObject({ visibility: 'password', hasPassword: true });
    expect(JSON.stringify(changed)).not.toMatch(/sesame|scrypt/);
    expect((await blog.api.call('PATCH', '/blogs/rihla', { password: null })).status).toBe(400);
    const opened = await blog.api.patch('/blogs/rihla', { password: null, visibility: 'public' });
    expect(opened).toMatchObject({ visibility: 'public', hasPassword: false });
  });

  it('have their photos rebuilt when they stop keeping locations, but not when they start', async () => {
    const waiting = async () => (await blog.database.rows(`SELECT id FROM photos WHERE state = 'waiting'`)).length;
    await blog.api.patch('/blogs/own', { keepLocation: true });
    expect(await waiting()).toBe(0);
    await blog.api.patch('/blogs/own', { keepLocation: false });
    expect(await waiting()).toBe(1);
  });
});
