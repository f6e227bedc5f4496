import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { newId } from '#libs/database';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

const LONG_LINK = `<a href="https://example.org/${'x'.repeat(20_000)}">Trams</a> &amp; tiles.`;

needs('postgres')('a blog of very long posts', () => {
  let blog: BlogServer;
  let long: { id: string; path: string };
  let photos: Awaited<ReturnType<BlogServer['photo']>>[];
  let filePath: string;
  const essays = Array.from({ length: 8 }, (_, index) => `Essay ${7 - index}`);

  beforeAll(async () => {
    blog = await startBlog();
    photos = [await blog.photo(), await blog.photo(), await blog.photo()];
    // Each grows when it is escaped, so what the database knows of its size is not enough.
    const essay = `${'<em>"</em>'.repeat(12_000)} The end.`;
    for (const title of essays.toReversed()) await blog.publish({ title, text: essay, tags: ['long'] });
    await blog.publish({ title: 'Quotes', text: '"'.repeat(200_000), tags: ['long'] });
    const text = `${LONG_LINK} ${'Lisbon '.repeat(300_000)}`;
    await blog.publish({ title: 'Words', text, tags: ['long'] });
    const file = { id: newId(), name: 'a.txt', ...(await blog.storage.put(Buffer.from('A file'))) };
    const refused = { ...photos[0], id: newId(), media: null };
    const content = { photos: [refused, ...photos], blocks: [{ kind: 'file', ...file }], parts: [file] };
    long = await blog.publish({ title: 'Photos', text, tags: ['long'], ...content });
    filePath = `${long.path}files/${file.id}/a.txt`;
  });
  afterEach(() => void vi.restoreAllMocks());
  afterAll(() => blog?.close());

  /** The characters that the database hands over meanwhile. */
  async function loadedBy(work: () => Promise<unknown>) {
    const rows = vi.spyOn(blog.database, 'rows');
    await work();
    const loaded = JSON.stringify(rows.mock.settledResults.map(({ value }) => value)).length;
    rows.mockRestore();
    return loaded;
  }

  it('loads none of them for a list', async () => {
    const month = new Date().toISOString().slice(0, 7).replace('-', '/');
    const lists = ['/', 'tags/', 'tags/long/', `archive/${month}/`, 'search/?q=lisbon', 'widget/', 'sitemap.xml'];
    for (const path of [...lists, filePath]) {
      const loaded = await loadedBy(async () => expect((await blog.fetch(path)).status, path).toBe(200));
      expect(loaded, path).toBeLessThan(100_000);
    }
  });

  it('still shows their first words, their cover and how many photos they have', async () => {
    const { text } = await blog.fetch('/');
    expect(text).toContain(`>Trams &amp; tiles. ${'Lisbon '.repeat(26).trim()}…</p>`);
    expect(text).toContain('aria-label="3 photos"');
    expect(photos.map(({ id }) => text.includes(id))).toEqual([true, false, false]);
    const widget = (await blog.fetch('widget/')).text;
    expect([...widget.matchAll(/src="[^"]*media\/([\w-]+)/g)].map(([, id]) => id)).toEqual(photos.map(({ id }) => id));
  });

  it.each(['feed.json', 'feed.xml', 'tags/long/feed.xml'])(
    'pages %s within 2 MB, with each post once',
    async (first) => {
      const pages = [];
      for (let path: string | undefined = first; path;) {
        const page = await blog.fetch(path);
        expect(page.bytes.length).toBeLessThan(2_000_000);
        const json = first.endsWith('json') && page.json();
        const inAtom = [...page.text.matchAll(/<entry>\s*<id>.*\s*<title>(.*)</g)].map(([, title]) => title);
        pages.push(json ? json.items.map(({ title }) => title) : inAtom);
        path = json ? json.next_url : page.link('next');
      }
      expect(pages.length).toBeGreaterThan(1);
      expect(pages.flat()).toEqual(['Photos', 'Words', 'Quotes', ...essays]);
    },
  );

  it('gives a feed the cover, summary and link of a post that is too long, and the others whole', async () => {
    const [first, , quotes, essay] = (await blog.fetch('feed.json')).json().items;
    expect(first.content_html.match(/<img /g)).toHaveLength(1);
    expect(first.content_html).toContain('Trams &amp; tiles. Lisbon');
    expect(first.content_html).toContain(`<a href="${blog.origin}/${long.path}">Photos</a>`);
    expect(quotes.content_html.length).toBeLessThan(2000);
    expect(essay.content_html).toContain('The end.');
  });

  it('renders a feed once for readers who come together', async () => {
    const read = (readers: number, place: string) => () =>
      Promise.all(Array.from({ length: readers }, () => blog.fetch(`from/${place}/feed.xml`)));
    const alone = await loadedBy(read(1, '900000000000000000'));
    expect(alone).toBeLessThan(2_000_000);
    expect(await loadedBy(read(8, '900000000000000001'))).toBeLessThan(alone * 1.1);
  });

  it('ends a page of revisions early, and goes on from there', async () => {
    const ids = [await blog.revise(long.id, { title: 'Longer', text: 'x'.repeat(3_000_000) })];
    ids.unshift(await blog.revise(long.id, { title: 'Short' }));
    const first = await blog.api.get(`/posts/${long.id}/revisions`);
    expect(first.items.map(({ id }) => id)).toEqual([ids[0]]);
    const second = await blog.api.get(`/posts/${long.id}/revisions?cursor=${first.next}`);
    expect([second.items.map(({ id }) => id), second.next]).toEqual([[ids[1]], ids[1]]);
  });
});
