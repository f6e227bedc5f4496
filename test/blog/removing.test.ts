import { afterAll, beforeAll, expect, it } from 'vitest';
import { type BlogServer, startBlog } from '#test/blog';
import { mail } from '#test/mail';
import { needs } from '#test/needs';

needs('postgres')('removing a blog', () => {
  let blog: BlogServer;
  beforeAll(async () => void (blog = await startBlog()));
  afterAll(() => blog?.close());

  const remove = (slug: string) => blog.api.call('DELETE', `/blogs/${slug}`);
  const refusal = (words: string) => ({ status: 409, body: { detail: expect.stringContaining(words) } });

  it('waits until its posts have been deleted, and then frees its slug', async () => {
    await blog.api.post('/blogs', { slug: 'travel', title: 'Travels' });
    const { id } = await blog.publish({ blog: 'travel', title: 'Lisbon' });
    expect(await remove('travel')).toMatchObject(refusal('posts'));
    expect((await blog.fetch('travel/')).titles).toEqual(['Lisbon']);

    await blog.api.delete(`/posts/${id}`);
    expect((await remove('travel')).status).toBe(204);
    expect((await blog.fetch('travel/')).status).toBe(404);
    await blog.api.post('/blogs', { slug: 'travel', title: 'Travels' });
  });

  it('loses no mail that is still to become a post', async () => {
    await blog.api.post('/blogs', { slug: 'busy', title: 'Busy' });
    await blog.api.post('/blogs/busy/senders', { address: 'ana@example.org' });
    await blog.api.post('/blogs/busy/mails', await mail({ subject: 'Waiting', text: 'Words.' }));
    expect(await remove('busy')).toMatchObject(refusal('mails'));
  });

  it('is refused for the first blog, and to a token of one blog', async () => {
    expect(await remove('main')).toMatchObject(refusal('first blog'));
    await blog.api.post('/blogs', { slug: 'own', title: 'Own' });
    const { token } = await blog.api.post('/tokens', { name: 'Own', blog: 'own' });
    const url = `http://127.0.0.1:${blog.settings.adminPort}/api/v1/blogs/own`;
    expect((await fetch(url, { method: 'DELETE', headers: { authorization: `Bearer ${token}` } })).status).toBe(403);
  });
});
