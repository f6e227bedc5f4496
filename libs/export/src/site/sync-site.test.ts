import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FileRefusedError, MANIFEST_FILE } from '#libs/targets';
import { FIXED_VERSION, versionOfText } from './manifest.js';
import { SiteReader } from './site-reader.js';
import { siteSourceOf } from './site-source.js';
import { syncSite } from './sync-site.js';

type Files = Record<string, string>;

const versionOf = (path: string, text: string) => (path.startsWith('media/') ? FIXED_VERSION : versionOfText(text));

/** Syncs to a bucket that is a map, and returns the paths that were touched. `before` sees each call first. */
async function sync(bucket: Map<string, string>, blog: Files | null, before = (_path: string) => {}, blogId = 'main') {
  const source = blog && {
    list: async () => new Map(Object.entries(blog).map(([path, text]) => [path, versionOf(path, text)])),
    read: async (path) => ({ body: blog[path], headers: {}, version: versionOf(path, blog[path]) }),
  };
  return syncFrom(bucket, { source, blogId }, before);
}

async function syncFrom(bucket: Map<string, string>, request, before = (_path: string) => {}) {
  const touched: string[] = [];
  const touch = (path: string) => (before(path), touched.push(path));
  const place = {
    paths: new Set(bucket.keys()),
    manifest: bucket.get(MANIFEST_FILE) ?? null,
    concurrency: 2,
    write: async (path, { body }) => void (touch(path), bucket.set(path, body)),
    remove: async (path) => void (touch(path), bucket.delete(path)),
    commit: async () => {},
  };
  await syncSite(place, { blogId: 'main', assertStillWanted: async () => {}, onCommitted: async () => {}, ...request });
  return touched;
}

const filesOf = (bucket: Map<string, string>) =>
  Object.fromEntries([...bucket].filter(([path]) => path !== MANIFEST_FILE));

it('ends with the blog’s files and everyone else’s, wherever earlier syncs were cut off', async () => {
  const page = fc.constantFrom('one', 'two');
  const blogs = fc.record(
    { 'index.html': page, 'posts/a/index.html': page, 'media/a': fc.constant('a'), 'media/b': fc.constant('b') },
    { requiredKeys: [] },
  );
  const foreign = { CNAME: 'example.org', 'posts/a/notes.txt': 'Mine' };
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(blogs, fc.nat(7)), { maxLength: 4 }),
      fc.option(blogs),
      async (earlier, last) => {
        const bucket = new Map(Object.entries(foreign));
        for (let [blog, calls] of earlier)
          await sync(bucket, blog, () => expect(calls--).toBeGreaterThan(0)).catch(() => {});
        await sync(bucket, last);
        expect(filesOf(bucket)).toEqual({ ...foreign, ...last });
        expect(await sync(bucket, last)).toEqual([]);
      },
    ),
  );
});

it('removes first, and writes only what changed, photos before pages', async () => {
  const bucket = new Map();
  await sync(bucket, { 'index.html': 'one', 'feed.xml': 'one', 'media/a': 'a', 'media/b': 'b' });
  const touched = await sync(bucket, { 'index.html': 'two', 'feed.xml': 'one', 'media/b': 'b', 'media/c': 'c' });
  expect(touched).toEqual(['media/a', MANIFEST_FILE, 'media/c', 'index.html', MANIFEST_FILE]);
});

it('updates the rest when a video is refused or a file is in the way, and names that one', async () => {
  const bucket = new Map();
  await sync(bucket, { 'index.html': 'one', 'media/a': 'a' });
  const refuse = (path: string) => {
    if (path === 'media/video') throw new FileRefusedError('Too large.');
  };
  await expect(sync(bucket, { 'index.html': 'two', 'media/video': 'v' }, refuse)).rejects.toThrow('lacks media/video');
  expect(filesOf(bucket)).toEqual({ 'index.html': 'two' });

  bucket.set('tags', 'Mine').set('feed.xml', 'Mine');
  const wanted = { 'index.html': 'three', 'tags/index.html': 'one', 'feed.xml': 'one' };
  await expect(sync(bucket, wanted)).rejects.toThrow('in the way of tags/index.html, feed.xml');
  expect(bucket.get('index.html')).toBe('three');
  await sync(bucket, null);
  expect(filesOf(bucket)).toEqual({ tags: 'Mine', 'feed.xml': 'Mine' });
});

it.each([0, 1])(
  'gets past a page that fails after %i readings, and keeps no copy that may show what was withdrawn',
  async (good) => {
    const pages: Files = {
      '': '<a href="a/">a</a><a href="b/">b</a><a href="c/">c</a>',
      'a/': 'a, b',
      'b/': 'b',
      'c/': 'c',
    };
    function blog(failsAfter: number) {
      const answer = async (path: string) => {
        const status = path === 'a/' && failsAfter-- <= 0 ? 500 : path in pages ? 200 : 404;
        return new Response(pages[path], { status, headers: { 'content-type': 'text/html' } });
      };
      return siteSourceOf(new SiteReader('https://example.org/', () => 'a-pass', answer));
    }
    const bucket = new Map();
    await syncFrom(bucket, { source: blog(Infinity) });

    Object.assign(pages, { 'a/': 'a, b, new', 'c/': 'c, new' });
    await expect(syncFrom(bucket, { source: blog(good) })).rejects.toThrow(/a\/index.html.*500/);
    expect(filesOf(bucket)).toMatchObject({ 'a/index.html': 'a, b', 'c/index.html': 'c, new' });

    delete pages['b/'];
    await expect(syncFrom(bucket, { source: blog(good), showsWithdrawn: true })).rejects.toThrow('500');
    expect(Object.keys(filesOf(bucket)).toSorted()).toEqual(['c/index.html', 'index.html']);
    await syncFrom(bucket, { source: blog(Infinity) });
    expect(bucket.has('a/index.html')).toBe(true);
  },
);

it('touches nothing where another blog’s site is, or the manifest is damaged', async () => {
  const bucket = new Map();
  await sync(bucket, { 'index.html': 'one' });
  await expect(sync(bucket, null, undefined, 'travel')).rejects.toThrow('Another blog’s site');
  await expect(sync(bucket.set(MANIFEST_FILE, '{"blog'), null)).rejects.toThrow('is damaged');
  expect(filesOf(bucket)).toEqual({ 'index.html': 'one' });
});
