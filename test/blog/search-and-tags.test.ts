import { afterAll, beforeAll, expect, it } from 'vitest';
import { indexTerms, SearchIndexRepository } from '#libs/posts';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

needs('postgres')('search and tags', () => {
  let blog: BlogServer;
  beforeAll(async () => void (blog = await startBlog()));
  afterAll(() => blog?.close());

  const found = async (query: string) => (await blog.fetch(`search/?q=${encodeURIComponent(query)}`)).titles;
  const tagged = async (tag: string) => (await blog.fetch(`tags/${encodeURIComponent(tag)}/`)).titles.toSorted();
  const tagLinks = async (path: string) =>
    [...(await blog.fetch(path)).text.matchAll(/href="\/tags\/([^/"]+)\/"/g)].map(([, tag]) => decodeURIComponent(tag));

  it('keeps apart tags that differ by a sign or an accent, on one post too', async () => {
    const { path } = await blog.publish({ title: 'All', tags: ['C++', 'C', 'C#', 'año', 'ano', 'AÑO'] });
    for (const [title, tag] of Object.entries({ Plain: 'c', Plus: 'C++', Sharp: 'C#', Year: 'Año' })) {
      await blog.publish({ title, tags: [tag] });
    }
    expect(await tagLinks(path)).toEqual(['c-plus-plus', 'c', 'c-sharp', 'año', 'ano']);
    expect((await tagLinks('tags/')).sort()).toEqual(['ano', 'año', 'c', 'c-plus-plus', 'c-sharp']);
    expect(await Promise.all(['C', 'C++', 'c-sharp', 'año', 'ano'].map(tagged))).toEqual([
      ['All', 'Plain'],
      ['All', 'Plus'],
      ['All', 'Sharp'],
      ['All', 'Year'],
      ['All'],
    ]);
    const feed = (await blog.fetch('tags/C%2B%2B/feed.json')).json();
    expect(feed.items.map(({ title }) => title)).toEqual(['Plus', 'All']);
    expect(feed.feed_url).toBe(`${blog.origin}/tags/c-plus-plus/feed.json`);
  });

  it('leads to a tag however it is typed, and from each address that its tags have had', async () => {
    const tags = ['Travel', 'Café', 'музей', '🐈', '???', 'F#', 'Øl'];
    await blog.publish({ title: 'Trip', tags, indexed: false });
    const former = await tagLinks('posts/trip/');
    expect(former).toEqual(['travel', 'cafe', 'музеи', expect.any(String), expect.any(String), 'f', 'ol']);
    const feedId = async () => /<id>(.*?)</.exec((await blog.fetch('tags/cafe/feed.xml')).text)![1];
    const formerFeedId = await feedId();

    const expectAll = async () => {
      for (const tag of [...former, ...tags, 'café', 'cafe\u0301', 'CAFE'])
        expect(await tagged(tag), tag).toEqual(['Trip']);
    };
    await expectAll();
    await blog.index();
    await expectAll();
    expect(await tagLinks('posts/trip/')).toEqual(['travel', 'café', 'музей', '🐈', former[4], 'f-sharp', 'øl']);
    expect(await feedId()).toBe(formerFeedId);
    for (const tag of ['cafè', 'F%2B%2B', '%00', 'travel/from/x']) {
      expect((await blog.fetch(`tags/${tag.replace('è', '%C3%A8')}/`)).status, tag).toBe(404);
    }
  });

  it('hides no post while only some are indexed, and then finds the rest by today’s rules', async () => {
    await blog.publish({ title: 'New', text: 'harbour cœur', tags: ['été'], date: '2020-01-02Z' });
    await blog.publish({ title: 'Old', text: 'harbour cœur', tags: ['été'], date: '2020-01-01Z', indexed: false });
    expect([await found('harbours'), await tagged('été'), await tagged('ete')]).toEqual(Array(3).fill(['New', 'Old']));
    expect(await found('coeur')).toEqual(['New']);
    await blog.index();
    expect(await found('coeur')).toEqual(['New', 'Old']);
  });

  it('saves no terms that were made of another revision or for another language', async () => {
    const index = new SearchIndexRepository(blog.database);
    const { id } = await blog.publish({ title: 'Withdrawn', indexed: false });
    const [{ revisionId }] = await index.findUnindexed('00000000-0000-0000-0000-000000000000');
    const entries = [{ postId: id, revisionId, terms: indexTerms('Withdrawn', 'en'), tags: [] }];
    expect(await index.save(blog.blog.id, 'de', entries)).toBe(0);
    await blog.show(id, await blog.revise(id, { title: 'Replaced' }), false);
    expect(await index.save(blog.blog.id, 'en', entries)).toBe(0);
    await blog.index();
    expect([await found('withdrawn'), await found('replaced')]).toEqual([[], ['Replaced']]);
  });

  it('indexes the start of a post of megabytes, and one that is a single word', async () => {
    const blocks = ['lighthouse', 'x'.repeat(2_000_000), 'beyond'].map((text) => ({ kind: 'text', html: text }));
    await blog.publish({ title: 'Huge', blocks });
    await blog.publish({ title: 'Marks', text: `👍${'🏽'.repeat(3000)} क${'ा'.repeat(9000)} ${'ﷺ'.repeat(30_000)}` });
    expect([await found('lighthouses'), await found('beyond'), await found('👍')]).toEqual([['Huge'], [], ['Marks']]);
  });
});
