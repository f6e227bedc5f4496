import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { ADMIN_TOKEN, adminApi } from '#test/admin-api';
import { startEndpoint } from '#test/endpoint';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { bodyFor, operationsAt, pathInto } from '#test/open-api';
import { sql } from '#test/sql';
import { wholeBlog } from '#test/whole-blog';

needs('postgres')('what a token reaches', () => {
  let site: Installation;
  let endpoint, operations, own, other, limited;
  beforeAll(async () => {
    const settings = { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1', MAILROLL_LOG_LEVEL: 'info' };
    [site, endpoint] = await Promise.all([startInstallation('postgres', settings), startEndpoint()]);
    operations = await operationsAt(site.adminUrl);
    own = await wholeBlog(site, 'ours', endpoint.port);
    other = await wholeBlog(site, 'theirs', endpoint.port);
    limited = adminApi(site.adminUrl, own.token);
  });
  afterAll(() => Promise.all([site?.destroy(), endpoint?.close()]));

  const nameOf = ({ method, path }) => `${method} ${path}`;
  const takesBlog = (operation) =>
    operation.parameters.some(({ name }) => name === 'blog') || Object.hasOwn(bodyFor(operation) ?? {}, 'blog');
  const tracesOfOther = (body) =>
    [other.slug, ...Object.values(other.ids)].filter((one) => JSON.stringify(body).includes(one));
  const clientWith = async (scope) =>
    adminApi(site.adminUrl, (await site.api.post('/tokens', { name: 'A test', ...scope })).token);

  it('refuses every operation without a token', async () => {
    expect(operations.length).toBeGreaterThan(80);
    for (const operation of operations) {
      const response = await fetch(`${site.adminUrl}/api/v1${pathInto(operation, own)}`, { method: operation.method });
      expect(response.status, nameOf(operation)).toBe(401);
    }
  });

  it('refuses every operation on another blog, and on the whole installation', async () => {
    for (const operation of operations.filter(({ path }) => path !== '/tokens/current')) {
      const [path, body] = [pathInto(operation, other), bodyFor(operation)];
      const named = operation.path.includes('{') && !operation.path.startsWith('/sessions');
      const calls = [[named || !takesBlog(operation) ? path : `${path}?blog=${other.slug}`, body]];
      if (body?.blog) calls.push([path, { ...body, blog: other.slug }]);
      if (/\{slug\}.*\{id\}/.test(operation.path))
        calls.push([pathInto(operation, { ...other, slug: own.slug }), body]);
      for (const [where, what] of calls) {
        const { status } = await limited.call(operation.method, where, what);
        expect(status, `${operation.method} ${where}`).toBe(named || takesBlog(operation) ? 404 : 403);
      }
    }
  });

  it('answers every reading operation for the token’s own blog, as the document says, and with no secret', async () => {
    const reader = await clientWith({ blog: own.slug, readOnly: true });
    const secrets = new RegExp(`mr[a-z]_[0-9a-f]{22}|a-password|whsec_|${own.inbox.split('@')[0]}`);
    const refused = [];
    // A mailbox's folders are on its server, and a blob's key is not known here.
    const stored = ({ method, path }) => method === 'GET' && !/folders|capabilities|blobs/.test(path);
    for (const operation of operations.filter(stored)) {
      const { status, body } = await reader.call('GET', pathInto(operation, own));
      if (status === 403) refused.push(operation.path);
      else expect(status, nameOf(operation)).toBe(200);
      expect(tracesOfOther(body), nameOf(operation)).toEqual([]);
      expect(JSON.stringify(body), nameOf(operation)).not.toMatch(secrets);
      const schema = status === 200 && operation.success.content['application/json']?.schema;
      if (schema) expect(operation.faultsIn(body, schema), nameOf(operation)).toEqual([]);
      if (body.items && takesBlog(operation)) expect(body.items, nameOf(operation)).not.toEqual([]);
    }
    expect(refused).toEqual(expect.arrayContaining(['/blogs/{slug}/inbox', '/mailboxes/{id}/mails']));
    expect(refused.filter((path) => /^\/(posts|mails|photos|traces|parked)/.test(path)).sort()).toEqual([
      '/mails/{id}/mime',
      '/mails/{id}/raw',
    ]);
  });

  it('shows a read-only token neither a quoted secret address nor the keys to a private blog’s photos', async () => {
    const reader = await clientWith({ readOnly: true });
    const secret = own.inbox.split('@')[0];
    const text = `Write to ${secret.slice(0, 20)}\n${secret.slice(20)}@example.org`;
    const quoting = await mail({ from: own.from, subject: `Für ${secret}`, text, textEncoding: 'base64' });
    await site.api.post(`/blogs/${own.slug}/mails`, quoting);
    const post = await site.awaitPost(`Für post-${'x'.repeat(32)}`);
    await site.api.patch(`/blogs/${own.slug}`, { password: 'open sesame' });
    onTestFinished(() => site.api.patch(`/blogs/${own.slug}`, { password: null, visibility: 'public' }));
    for (const path of [`/mails/${post.mailId}`, `/posts/${post.id}/revisions`]) {
      const shown = JSON.stringify(await reader.get(path));
      expect(shown, path).toContain('Für');
      expect(shown, path).not.toContain(secret.slice(20));
    }
    const exported = `/blogs/${own.slug}/export/posts`;
    expect(JSON.stringify(await site.api.get(exported))).toMatch(/mrp_[\w-]{22}/);
    expect(JSON.stringify(await reader.get(exported))).not.toMatch(/mrp_[\w-]{22}/);
  });

  it('refuses a read-only token every operation that changes something', async () => {
    const reader = await clientWith({ readOnly: true });
    // A read-only token's sign-in link is read-only too.
    for (const operation of operations.filter(({ method, path }) => method !== 'GET' && path !== '/sign-in-links')) {
      const { status } = await reader.call(operation.method, pathInto(operation, own), bodyFor(operation));
      expect(status, nameOf(operation)).toBe(403);
    }
  });

  it('refuses another blog’s id in a filter, a cursor or a body, however it is spelt', async () => {
    const { ids } = other;
    const calls = [
      ['GET', `/photos?post=${ids.posts}`, undefined, 'post'],
      ['GET', `/deliveries?target=${ids.targets.toUpperCase()}`, undefined, 'target'],
      ['GET', `/posts?cursor=${ids.posts}`, undefined, 'cursor'],
      ['GET', `/traces?q=${ids.mails}`, undefined, 'q'],
      ['POST', '/blogs/ours/posts/decide', { action: 'unpublish', ids: [own.ids.posts, ids.posts] }, 'ids'],
      ['POST', `/turned-away/${own.ids['turned-away']}/allow`, { senderId: ids.senders }, 'senderId'],
      ['PATCH', `/posts/${own.ids.posts}`, { photos: [{ id: ids.photos, turn: 1 }] }, 'photos'],
    ];
    for (const [method, path, body, field] of calls) {
      expect(await limited.call(method, path, body), path).toMatchObject({
        status: 404,
        body: { errors: [{ field }] },
      });
    }
    for (const path of [
      `/posts/${ids.posts.replaceAll('-', '')}`,
      `/%70osts/${ids.posts}`,
      '/posts?blog=ours&blog=theirs',
    ]) {
      expect((await limited.call('GET', path)).status, path).toBe(404);
    }
    expect(await limited.post('/parked/retry')).toEqual({ retried: 1 });
    expect(await site.api.items('/parked')).toMatchObject([{ id: ids.parked }]);
    expect((await site.api.get(`/posts/${ids.posts}`)).state).toBe('published');
  });

  it('keeps folders, quotas, domains and wider tokens from a limited token', async () => {
    const folder = { kind: 'markdown', settings: { folder: `${site.folder}/site`, generator: 'hugo' } };
    const target = await site.api.post('/blogs/ours/targets', folder);
    const calls = [
      ['POST', '/blogs/ours/targets', folder],
      ['PATCH', `/blogs/ours/targets/${target.id}`, { settings: { folder: `${site.folder}/elsewhere` } }],
      ['POST', `/blogs/ours/targets/${target.id}/check`],
      ['PATCH', '/blogs/ours', { quotaMegabytes: null }],
      ['PATCH', '/blogs/ours', { domain: 'theirs.example.org' }],
    ];
    for (const [method, path, body] of calls) expect((await limited.call(method, path, body)).status, path).toBe(403);
    await limited.patch('/blogs/ours', { title: 'Renamed' });
    await limited.post(`/blogs/ours/targets/${own.ids.targets}/pause`);

    for (const body of [{}, { blog: null }])
      expect((await limited.post('/tokens', { name: 'x', ...body })).blog).toBe('ours');
    const wide = await site.api.post('/tokens', { name: 'Wide' });
    expect((await limited.call('DELETE', `/tokens/${wide.id}`)).status).toBe(404);
  });

  it('lets a limited token renew a mailbox’s password, but not choose its server or its mail', async () => {
    const url = `imap://ours:a-password@127.0.0.1:${endpoint.port}/Theirs`;
    expect((await limited.call('POST', '/blogs/ours/mailboxes', { url })).status).toBe(403);
    const path = `/mailboxes/${own.ids.mailboxes}`;
    const before = await limited.get(path);
    const reach = { url, name: 'a', address: null, postingAddress: null, moveTo: 'Theirs', allowOperations: true };
    for (const [field, value] of Object.entries(reach)) {
      const reply = await limited.call('PATCH', path, { [field]: value });
      expect(reply).toMatchObject({ status: 403, body: { errors: [{ field }] } });
    }
    expect(await limited.patch(path, { password: 'a-new-password' })).toEqual(before);
    expect(await limited.items('/mailboxes')).toEqual([before]);
  });

  it('names the token in the audit trail, keeps only its hash, and ends it when it is revoked', async () => {
    await limited.post(`/posts/${own.ids.posts}/unpublish`);
    const who = `Of ours (token ${own.ids.tokens.slice(-8)})`;
    expect(await limited.items('/decisions')).toMatchObject([{ who, action: 'unpublish' }, { who: 'admin' }]);
    expect(await limited.get('/tokens/current')).toEqual({
      tokenId: own.ids.tokens,
      who,
      readOnly: false,
      blog: 'ours',
    });
    expect(JSON.stringify(await sql(site.env.DATABASE_URL, 'SELECT * FROM tokens')) + site.output()).not.toContain(
      own.token,
    );
    await site.api.delete(`/tokens/${own.ids.tokens}`);
    expect((await limited.call('GET', '/posts')).status).toBe(401);
    expect(await site.api.get(`/tokens/${own.ids.tokens}`)).toMatchObject({
      revokedAt: expect.any(String),
      lastUsedAt: expect.any(String),
    });
  });

  it('limits wrong tokens, but never a missing or a valid one', async () => {
    const replies = await Promise.all(
      Array.from({ length: 45 }, (_, n) => adminApi(site.adminUrl, `wrong-${n}`).call('GET', '/posts')),
    );
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([401, 429]));
    expect(Number(replies.find(({ status }) => status === 429).headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await fetch(`${site.adminUrl}/api/v1/posts`)).status).toBe(401);
    for (const token of [ADMIN_TOKEN, other.token]) await adminApi(site.adminUrl, token).get('/posts');
  });
});
