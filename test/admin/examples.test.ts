import { afterAll, beforeAll, expect, it } from 'vitest';
import { startEndpoint } from '#test/endpoint';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { bodyFor, operationsAt, pathInto } from '#test/open-api';
import { wholeBlog } from '#test/whole-blog';

needs('postgres')('the examples on the API’s page', () => {
  let site: Installation;
  let endpoint, real, changing;
  beforeAll(async () => {
    [site, endpoint] = await Promise.all([
      startInstallation('postgres', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' }),
      startEndpoint(),
    ]);
    real = await wholeBlog(site, 'real', endpoint.port);
    changing = (await operationsAt(site.adminUrl)).filter(({ method }) => method !== 'GET');
  });
  afterAll(() => Promise.all([site?.destroy(), endpoint?.close()]));

  const operation = (id) => changing.find(({ operationId }) => operationId === id);
  const examplesOf = (one) => [bodyFor(one), ...one.parameters.map(({ example, schema }) => example ?? schema.example)];

  it('name no blog, folder, mail or server that anyone has, and no words for an author', () => {
    for (const one of changing) {
      const text = JSON.stringify(examplesOf(one));
      expect(text, one.operationId).not.toMatch(/"main"|INBOX|"reason"|"\/|"uids":\["(?!4294967295)/);
      for (const [url] of text.matchAll(/\w+:\/\/[^"]+/g)) expect(new URL(url).hostname).toMatch(/\.invalid$/);
      for (const { name, example, schema } of one.parameters.filter((each) => /^(slug|blog|folder)$/.test(each.name)))
        expect(example ?? schema.example, `${one.operationId} ${name}`).toMatch(/^example/i);
    }
  });

  it('change nothing when a PATCH is tried on a real thing', async () => {
    const lists = ['/blogs/real', '/mailboxes', '/posts', '/subscribers', '/decisions', '/blogs/real/senders'];
    const state = () => Promise.all(lists.map((path) => site.api.get(path)));
    await site.awaitPost('News of real', 'published');
    const before = await state();
    for (const one of changing.filter(({ method }) => method === 'PATCH')) {
      expect(bodyFor(one), one.operationId).toEqual({});
      expect((await site.api.call('PATCH', pathInto(one, real), {})).status, one.operationId).toBe(200);
    }
    expect(await state()).toEqual(before);
  });

  it('approve no real post for a made-up time', async () => {
    await site.api.post('/blogs/main/mails', await mail({ subject: 'Waiting', text: 'Words.' }));
    const { id } = await site.awaitPost('Waiting');
    const { status } = await site.api.call('POST', `/posts/${id}/schedule`, bodyFor(operation('schedulePost')));
    expect(status).toBe(409);
    expect((await site.api.get(`/posts/${id}`)).state).toBe('pending');
  });

  it('work on the blog that one of them makes', async () => {
    const { slug } = await site.api.post('/blogs', bodyFor(operation('createBlog')));
    for (const one of ['createSender', 'takeMail', 'createToken', 'createSignInLink'].map(operation))
      await site.api.post(one.path.replace('{slug}', slug), bodyFor(one));
    expect(await site.api.items(`/mails?blog=${slug}`)).toHaveLength(1);
  });
});
