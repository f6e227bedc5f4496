import { afterAll, beforeAll, expect, it } from 'vitest';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

needs('postgres')('a post that is a page', () => {
  let blog: BlogServer;
  let about: { id: string; path: string };
  let photo: Awaited<ReturnType<BlogServer['photo']>>;
  const content = { title: 'About <us>', text: 'Two walkers.', tags: ['walks', 'people'], date: '2026-02-10' };

  beforeAll(async () => {
    blog = await startBlog();
    photo = await blog.photo();
    await blog.publish({ title: 'January', date: '2026-01-10', tags: ['walks'] });
    await blog.publish({ title: 'March', date: '2026-03-10' });
    await blog.publish({ title: 'Contact', date: '2026-04-10', isPage: true, tags: ['people'], indexed: false });
    about = await blog.publish({ ...content, slug: 'about', photos: [photo], isPage: true });
  });
  afterAll(() => blog?.close());

  const navigation = async (path = '') => /<nav class="links">.*?<\/nav>/.exec((await blog.fetch(path)).text)?.[0];
  const withoutNavigation = async (path: string) => (await blog.fetch(path)).text.replace(/<nav class="links">.*/, '');

  it('is in the navigation of every page, oldest first', async () => {
    for (const path of ['', 'posts/march/', 'archive/', 'search/', 'nowhere/at/all']) {
      expect(await navigation(path), path).toMatch(/posts\/about\/"><bdi>About &lt;us&gt;.*Contact.*Archive/);
    }
    expect(await navigation(about.path)).toContain('/posts/about/" aria-current="page"');
  });

  it('shows its words and photos, with no date, tags or neighbours', async () => {
    const { text } = await blog.fetch(about.path);
    expect(text).toContain('Two walkers.');
    expect(text).not.toMatch(/<time|published_time|rel="(tag|prev|next)"/);
    expect((await blog.fetch(photo.path)).status).toBe(200);
  });

  it('is in no list, feed or widget', async () => {
    const feeds = ['feed.xml', 'feed.json', 'tags/walks/feed.xml'];
    for (const path of ['', 'tags/', 'tags/walks/', 'archive/', 'widget/', 'posts/march/', ...feeds]) {
      expect(await withoutNavigation(path), path).not.toMatch(/posts\/(about|contact)|people|2026\/0[24]/);
    }
    expect((await blog.fetch('posts/march/')).link('next')).toBe('/posts/january/');
    for (const path of ['tags/people/', 'archive/2026/02/']) expect((await blog.fetch(path)).status).toBe(404);
  });

  it('is found by search, without a date, and is in the sitemap', async () => {
    const { titles, text } = await blog.fetch('search/?q=walkers');
    expect([titles, text.includes('<time')]).toEqual([['About &lt;us&gt;'], false]);
    expect((await blog.fetch('sitemap.xml')).text).toContain('/posts/about/');
  });

  it('changes only once the switch is published, and keeps its address either way', async () => {
    await blog.api.patch(`/posts/${about.id}`, { isPage: false });
    const { revision } = await blog.api.get(`/posts/${about.id}`);
    expect(revision.isPage).toBe(false);
    expect(await navigation()).toContain('About');

    await blog.show(about.id, revision.id);
    expect(await navigation()).not.toContain('About');
    expect((await blog.fetch('tags/people/')).titles).toEqual(['About &lt;us&gt;']);
    expect((await blog.fetch(about.path)).text).toContain('<time');

    await blog.show(about.id, await blog.revise(about.id, { ...content, isPage: true }));
    expect((await blog.fetch('')).titles).toEqual(['March', 'January']);
    expect((await blog.fetch(about.path)).status).toBe(200);
  });

  it('is not named to a visitor who lacks the password', async () => {
    await blog.api.patch('/blogs/main', { password: 'open sesame' });
    for (const path of ['', 'nowhere/', 'nowhere/at/all']) expect((await blog.fetch(path)).text).not.toMatch(/Contact/);
  });
});
