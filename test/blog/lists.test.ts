import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { type BlogServer, startBlog } from '#test/blog';
import { addPosts } from '#test/many-posts';
import { needs, programPath } from '#test/needs';

const READ_FEED = `
import feedparser, json, sys
feed = feedparser.parse(sys.argv[1])
print(json.dumps({'complaint': str(feed.get('bozo_exception', '')), 'version': feed.version, 'entries': feed.entries}))`;

needs('postgres')('a blog of many posts', () => {
  let blog: BlogServer;
  /** Newest first. Each three share a second, and all span some years. */
  const titles = Array.from({ length: 240 }, (_, index) => `Day ${239 - index}`);
  const every = (step: number) => titles.filter((title) => Number(title.slice(4)) % step === 0);

  beforeAll(async () => {
    blog = await startBlog();
    for (let day = 0; day < 240; day++) {
      const date = new Date(Date.UTC(1968, 0, 1 + Math.floor(day / 3) * 20));
      const text = `common ${day % 13 === 0 ? 'scarce' : ''} ${day % 4 === 0 ? '' : 'mostly'}`;
      await blog.publish({ title: `Day ${day}`, text, date, tags: day % 5 === 0 ? ['Fünf', 'FÜNF'] : [] });
    }
    await blog.api.post('/blogs', { slug: 'other', title: 'Other', timeZone: 'Asia/Tokyo' });
  });
  afterAll(() => blog?.close());

  async function walk(path: string | undefined, rel = 'next') {
    const pages = [];
    for (; path; path = pages.at(-1)!.link(rel)) pages.push({ path, ...(await blog.fetch(path)) });
    return pages;
  }
  const titlesFrom = async (path: string) => (await walk(path)).flatMap((page) => page.titles);

  it('pages through every post once, by path, and back through the same pages', async () => {
    const pages = await walk('/');
    expect(pages.flatMap((page) => page.titles)).toEqual(titles);
    const paths = pages.map(({ path }) => path);
    expect(paths.join()).not.toContain('?');
    expect((await walk(paths.at(-1), 'prev')).map(({ path }) => path)).toEqual(paths.toReversed());
  });

  it('links each post to its neighbours', async () => {
    const page = await blog.fetch('posts/day-4/');
    expect([page.link('prev'), page.link('next')]).toEqual(['/posts/day-5/', '/posts/day-3/']);
  });

  it('takes spellings of a tag for one, and pages through it', async () => {
    for (const tag of ['f%C3%BCnf', 'funf']) expect(await titlesFrom(`tags/${tag}/`)).toEqual(every(5));
    expect((await blog.fetch('tags/')).text).toContain('<bdi>Fünf</bdi> <small>48</small>');
  });

  it('has every post in exactly one month of the archive', async () => {
    const months = [...(await blog.fetch('archive/')).text.matchAll(/href="(\/archive\/\d.*?)".*?<small>(\d+)/g)];
    const listed = await Promise.all(months.map(([, path]) => titlesFrom(path!)));
    expect(listed.map(({ length }) => length)).toEqual(months.map(([, , count]) => Number(count)));
    expect(listed.flat().sort()).toEqual(titles.toSorted());
  });

  it('reckons months and dates on the blog’s own clock', async () => {
    await blog.publish({ blog: 'other', title: 'Midnight', date: '2025-12-31T15:00:00Z' });
    expect((await blog.fetch('other/archive/2026/01/')).text).toContain('1 January 2026');
    expect((await blog.fetch('other/archive/2025/12/')).status).toBe(404);
    await blog.api.patch('/blogs/other', { timeZone: 'Europe/Lisbon' });
    expect((await blog.fetch('other/archive/')).text).toContain('/other/archive/2025/12/');
  });

  it('pages through the matches of a common and of a scarce word, newest first', async () => {
    expect(await titlesFrom('search/?q=common')).toEqual(titles);
    expect(await titlesFrom('search/?q=scarce+common')).toEqual(every(13));
    expect(await titlesFrom('search/?q=scarce+mostly')).toEqual(every(13).filter((title) => !every(4).includes(title)));
    expect(await titlesFrom('other/search/?q=scarce')).toEqual([]);
  });

  it.each([
    ['Walking the dogs', 'dog walks'],
    ['Café São João', 'cafe SAO joao'],
    ['ŁÓDŹ Straße', 'lodz strasse'],
    ['Ana’s birthday', 'ana'],
    ['МОСКВА зимой', 'москва'],
    ['ΟΔΟΣ', 'οδός'],
    ['京都の紅葉を見た', '紅葉'],
    ['我的猫很可爱', '猫'],
    ['iPhoneで撮影', 'ｉｐｈｏｎｅ 撮影'],
    ['서울에서 찍은', '서울'],
    ['ไปเที่ยวทะเลกัน', 'ทะเล'],
    ['صَبَاح الخير', 'صباح'],
    ['שָׁלוֹם עולם', 'שלום'],
    ['नमस्ते दुनिया।', 'दुनिया'],
    ['To be or not', 'to be'],
  ])('finds “%s” by “%s”', async (title, query) => {
    await blog.publish({ blog: 'other', title });
    expect((await blog.fetch(`other/search/?q=${encodeURIComponent(query)}`)).titles).toEqual([title]);
  });

  it('searches text, captions and tags, but not markup or what was trimmed', async () => {
    const photos = [{ ...(await blog.photo()), caption: 'heron' }];
    const text =
      'un<strong>broken</strong><br />river &amp; <a href="https://example.org/hidden">reed</a> 東北の京菓子';
    await blog.publish({ blog: 'other', title: 'Marsh', text, photos, tags: ['wetland'] });
    const finds = async (q: string) => (await blog.fetch(`other/search/?q=${encodeURIComponent(q)}`)).titles.length;
    for (const query of ['unbroken', 'river', 'reed', 'heron', 'wetland']) expect(await finds(query), query).toBe(1);
    for (const query of ['strong', 'amp', 'hidden', 'signature', 'gallery', '東京', 'river absent']) {
      expect(await finds(query), query).toBe(0);
    }
  });

  it('stems anew when the blog’s language changes', async () => {
    await blog.publish({ blog: 'other', title: 'Alte Häuser' });
    expect((await blog.fetch('other/search/?q=haus')).titles).toEqual([]);
    await blog.api.patch('/blogs/other', { language: 'de-AT' });
    await blog.index();
    expect((await blog.fetch('other/search/?q=haus')).titles).toEqual(['Alte Häuser']);
  });

  it.each(['', '%00', "'%22%5C%7B%7D:*%26!", '%ED%A0%80', '%F0%9F%90%88', 'a'.repeat(5000), 'a&q=b', 'a&from=x'])(
    'takes the query %.20s calmly',
    async (query) => expect((await blog.fetch(`search/?q=${query}`)).status).toBe(200),
  );

  it('pages its JSON Feed by next_url, for a tag too', async () => {
    for (const [start, expected] of [['feed.json', titles] as const, ['tags/funf/feed.json', every(5)] as const]) {
      const items = [];
      for (let url: string | undefined = start; url;) {
        const feed = (await blog.fetch(url)).json();
        expect(feed.feed_url).toBe(`${blog.origin}/${start}`);
        items.push(...feed.items);
        url = feed.next_url;
      }
      expect(items.map(({ title }) => title)).toEqual(expected);
    }
  });

  it('gives feeds absolute, percent-encoded URLs and photos as <img>', async () => {
    const photo = await blog.photo();
    await blog.publish({ blog: 'other', title: '秋', photos: [photo], tags: ['旅'] });
    const [item] = (await blog.fetch('other/tags/%E6%97%85/feed.json')).json().items;
    expect(item).toMatchObject({ url: `${blog.origin}/other/posts/%E7%A7%8B/`, tags: ['旅'] });
    expect(item.content_html).toContain(`<img src="${blog.origin}/other/${photo.path}"`);
  });

  needs('feedparser')('its Atom feed', () => {
    it('is read by feedparser without complaint', async () => {
      const title = 'Fish & <chips> ]]> 🐟';
      await blog.publish({ blog: 'other', title: `${title}\u000b\uffff`, photos: [await blog.photo()], tags: ['a&b'] });
      const { stdout } = await promisify(execFile)(
        programPath('feedparser'),
        ['-c', READ_FEED, `${blog.origin}/other/feed.xml`],
        { env: {} },
      );
      const feed = JSON.parse(stdout);
      expect(feed).toMatchObject({ complaint: '', version: 'atom10' });
      expect(feed.entries[0]).toMatchObject({ title, tags: [{ term: 'a&b' }] });
      expect(feed.entries[0].content[0].value).toContain('<img');
    });
  });

  it('lists every post in its sitemap, which becomes an index past 2,000', async () => {
    const locations = async (path: string) =>
      [...(await blog.fetch(path)).text.matchAll(/<loc>(.*?)</g)].map(([, url]) => url!);
    expect(await locations('sitemap.xml')).toHaveLength(243);
    await addPosts(blog.database, blog.blog.id, { from: 0, to: 1800 });
    const parts = await locations('sitemap.xml');
    expect(parts).toHaveLength(2);
    const urls = (await Promise.all(parts.map(locations))).flat();
    expect([urls.length, new Set(urls).size]).toEqual([2043, 2043]);
    expect((await blog.fetch('robots.txt')).text).toContain(`Sitemap: ${blog.origin}/sitemap.xml`);
  });
});
