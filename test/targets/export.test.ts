import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { tempFolder } from '#test/folders';
import { startInstallation, type Installation } from '#test/installation';
import { mail } from '#test/mail';
import { needs, programPath } from '#test/needs';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { filesIn, siteWith } from '#test/sites';

needs('postgres', 'hugo')('mailroll export', () => {
  let mailroll: Installation;
  let photos: Buffer[];
  const ids: Record<string, string> = {};

  beforeAll(async () => {
    mailroll = await startInstallation('postgres');
    photos = [
      await picture({ width: 900, height: 600, gps: true }),
      await picture({ width: 400, height: 600, format: 'png' }),
    ];
    const date = new Date('2026-05-01T12:00:00Z');
    for (const [title, fields] of Object.entries({
      Lisbon: { subject: 'Lisbon #travel', photos, date },
      東京: { subject: '東京 #旅 #C #C++ #C# #Café', date },
      Regretted: { photos: [await picture({ width: 300, height: 200 })] },
      Unapproved: {},
    })) {
      await mailroll.api.post(
        '/blogs/main/mails',
        await mail({ subject: title, text: `Words on ${title}.`, ...fields }),
      );
      ids[title] = (await mailroll.awaitPost(title)).id;
      if (title === 'Unapproved') continue;
      await mailroll.api.post(`/posts/${ids[title]}/publish`);
      await mailroll.awaitPost(title, 'published');
    }
    await mailroll.api.post(`/posts/${ids.Regretted}/unpublish`);
    await mailroll.api.patch('/blogs/main', { look: 'magazine', accentColour: '#1f6f5b' });
    await mailroll.api.call('PUT', '/blogs/main/icon', photos[0], { 'content-type': 'image/jpeg' });
  });
  afterAll(() => mailroll?.destroy());

  /** From a machine that has nothing of the installation but the admin API's address. */
  const remotely = (...args: string[]) =>
    mailroll.command(['export', ...args], {
      env: {
        MAILROLL_ADMIN_URL: mailroll.adminUrl,
        MAILROLL_DATA_DIR: tempFolder('elsewhere'),
        DATABASE_URL: undefined,
      },
    });
  const everythingIn = (folder: string) =>
    execFileSync('find', [folder, '-type', 'f', '-exec', 'cat', '{}', '+'], {
      encoding: 'latin1',
      maxBuffer: Infinity,
    });

  it('writes the published posts as Markdown that Hugo builds, with the originals byte for byte and outside the site', async () => {
    const folder = join(tempFolder('export'), 'new folder');
    expect(await remotely('--format', 'markdown', folder)).toMatchObject({
      code: 0,
      stdout: `Wrote 2 posts and 2 originals to ${folder}\n`,
    });
    const files = filesIn(folder);
    expect(files.map((path) => path.replace(/\d{4}-\d\d-\d\d/, 'DAY').replace(/\*.*/, '*'))).toEqual([
      'blog.json',
      'content/posts/lisbon/index.md',
      'content/posts/lisbon/photo-*',
      'content/posts/lisbon/photo-*',
      'content/posts/東京/index.md',
      'icon.png',
      'originals/DAY-lisbon/01-photo-1.jpg',
      'originals/DAY-lisbon/02-photo-2.png',
    ]);
    expect(files.slice(-2).map((path, index) => readFileSync(join(folder, path)).equals(photos[index]))).toEqual([
      true,
      true,
    ]);

    const settings = JSON.parse(readFileSync(join(folder, 'blog.json'), 'utf8'));
    expect(settings).toMatchObject({ look: 'magazine', accentColour: '#1f6f5b' });
    expect(await mailroll.api.post('/blogs', { ...settings, slug: 'copy' })).toMatchObject(settings);
    await mailroll.api.delete('/blogs/copy');

    siteWith({ 'config.toml': '', 'layouts/_default/single.html': '{{ .Content }}' }, folder);
    execFileSync(programPath('hugo'), ['--quiet', '--buildFuture', '--cacheDir', join(folder, 'cache')], {
      cwd: folder,
    });
    expect(readFileSync(join(folder, 'public/posts/lisbon/index.html'), 'utf8')).toMatch(
      /Words on Lisbon[^]*<img[^]*<img/,
    );
    expect(everythingIn(join(folder, 'public'))).not.toContain('Exif');
  });

  it("gives a post's own blobs only, and only while it is published", async () => {
    const [tokyo, lisbon] = await mailroll.api.items('/blogs/main/export/posts');
    const status = async (id) =>
      (await mailroll.api.call('GET', `/blogs/main/export/posts/${id}/blobs/${lisbon.originals[0].key}`)).status;
    expect([await status(lisbon.id), await status(tokyo.id), await status(ids.Regretted)]).toEqual([200, 404, 404]);
  });

  it('refuses a folder that has files in it, an unknown blog and a wrong URL', async () => {
    expect(await remotely(siteWith({ 'index.html': '' }))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('is not empty'),
    });
    const folder = join(tempFolder('export'), 'new');
    expect(await remotely('--blog', 'nobody', folder)).toMatchObject({
      code: 1,
      stderr: 'There is no blog “nobody”.\n',
    });
    expect(await remotely('--base-url', 'example.org', folder)).toMatchObject({ code: 2 });
    expect(existsSync(folder)).toBe(false);
  });

  function expectWholeSite(folder: string, base: string) {
    const files = filesIn(folder);
    const expected = [
      'index.html',
      'feed.xml',
      'feed.json',
      'posts/lisbon/index.html',
      'posts/東京/index.html',
      ...['旅', 'c', 'c-plus-plus', 'c-sharp', 'café', 'cafe'].map((tag) => `tags/${tag}/index.html`),
    ];
    expect(files).toEqual(expect.arrayContaining(expected));
    const texts = files
      .filter((path) => /\.(html|xml|json)$/.test(path))
      .map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
    const named = texts.flatMap(([path, text]) => [
      ...Array.from(text.matchAll(/ (?:href|src)="([^":#]+)"/g), ([, link]) => join(dirname(path), link)),
      ...text
        .split(base)
        .slice(1)
        .map((rest) => /^[^"<&\\\s#]*/.exec(rest)![0]),
    ]);
    expect(named.filter((path) => path.startsWith('media/')).length).toBeGreaterThan(2);
    expect(named.filter((path) => !existsSync(join(folder, decodeURIComponent(path))))).toEqual([]);
    expect(everythingIn(folder)).not.toMatch(/Regretted|Unapproved|ana@example|<form/);
  }

  it('writes a static site in which every link leads to a file, even of a blog behind a password', async () => {
    await mailroll.api.patch('/blogs/main', { visibility: 'password', password: 'open sesame' });
    const folder = tempFolder('export');
    expect(await remotely('--base-url', 'https://example.org/photos', folder)).toMatchObject({ code: 0, stderr: '' });
    expectWholeSite(folder, 'https://example.org/photos/');
    expect(everythingIn(folder)).not.toContain(mailroll.webUrl);
    expect(readFileSync(join(folder, 'index.html'), 'utf8')).toMatch(/"\.\/media\/icon\/[^]*--display:/);
  });

  it('writes posts and tags whose names are too long for a file, as a site and as Markdown', async () => {
    for (const title of ['😀'.repeat(75), '🈚🈯🆗'.repeat(25), '𠮷'.repeat(80), `${'𠮷'.repeat(79)}田`]) {
      const subject = `${title} #${'𠮷'.repeat(70)}`;
      await mailroll.api.post('/blogs/main/mails', await mail({ subject, text: 'Long.', photos: [photos[1]] }));
      const [{ id }] = await vi.waitUntil(
        () => mailroll.api.items('/posts?state=pending').then((posts) => (posts.length > 1 ? posts : null)),
        { timeout: 60_000 },
      );
      await mailroll.api.post(`/posts/${id}/publish`);
    }
    await expect.poll(() => mailroll.api.items('/blogs/main/export/posts')).toHaveLength(6);
    const [site, markdown] = [tempFolder('export'), tempFolder('export')];
    expect(await remotely('--base-url', 'https://example.org/', site)).toMatchObject({ code: 0, stderr: '' });
    expectWholeSite(site, 'https://example.org/');
    expect(filesIn(site).filter((path) => path.startsWith('posts/'))).toHaveLength(6);
    expect(await remotely('--format', 'markdown', markdown)).toMatchObject({
      code: 0,
      stdout: `Wrote 6 posts and 6 originals to ${markdown}\n`,
    });
    expect(filesIn(markdown).filter((path) => path.endsWith('.md'))).toHaveLength(6);
  });

  it('writes a page into the site’s navigation, and marks it in Markdown', async () => {
    await mailroll.api.post(
      '/blogs/main/mails',
      await mail({ subject: 'About us [page] #people', text: 'Two walkers.' }),
    );
    await mailroll.api.post(`/posts/${(await mailroll.awaitPost('About us')).id}/publish`);
    await mailroll.awaitPost('About us', 'published');
    const [site, markdown] = [tempFolder('export'), tempFolder('export')];
    await Promise.all([remotely(site), remotely('--format', 'markdown', markdown)]);
    const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
    expect(read(site, 'index.html').match(/.*about-us.*/g)).toEqual([expect.stringMatching(/^<nav/)]);
    expect(read(site, 'posts/about-us/index.html')).toContain('Two walkers.');
    expect(read(markdown, 'content/posts/about-us/index.md')).toMatch(/is_page: true[^]*menu: "?main/);
    expect(read(markdown, 'content/posts/about-us/index.md')).not.toContain('people');
  });

  it('writes the site with nothing running', async () => {
    await mailroll.api.patch('/blogs/main', { visibility: 'public' });
    await mailroll.stop();
    const folder = tempFolder('export');
    const env = { MAILROLL_PUBLIC_URL: `http://127.0.0.1:${await freePort()}/family` };
    expect(await mailroll.command(['export', folder], { env })).toMatchObject({ code: 0, stderr: '' });
    expectWholeSite(folder, `${env.MAILROLL_PUBLIC_URL}/`);
    expect(filesIn(folder)).toContain('sitemap.xml');
  });
});
