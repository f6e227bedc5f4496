import { afterAll, beforeAll, expect, it } from 'vitest';
import { MailAllowance } from '#libs/blogs';
import { newId } from '#libs/database';
import { adminApi } from '#test/admin-api';
import { type BlogServer, startBlog } from '#test/blog';
import { needs } from '#test/needs';

needs('postgres')('whoever runs one blog', () => {
  let server: BlogServer;
  beforeAll(async () => {
    server = await startBlog({ MAILROLL_INVITATION_LIMIT: '3', MAILROLL_SUBSCRIPTIONS: 'true' });
  });
  afterAll(() => server?.close());

  async function blogWithToken(slug) {
    const { id } = await server.api.post('/blogs', { slug, title: slug });
    const { token } = await server.api.post('/tokens', { name: `Of ${slug}`, blog: slug });
    return { id, path: `/blogs/${slug}`, api: adminApi(`http://127.0.0.1:${server.settings.adminPort}`, token) };
  }

  it('has one daily limit for invitations, readers and offers, which leaves the operator and other blogs alone', async () => {
    const [{ id, path, api }, other] = [await blogWithToken('busy'), await blogWithToken('quiet')];
    const sender = await api.post(`${path}/senders`, { address: 'ben@example.org' });
    await api.post(`${path}/senders/${sender.id}/invite`);
    await api.post(`${path}/subscribers`, { address: 'gran@example.org', confirmed: true });
    await api.post(`${path}/handover`, { address: 'next@example.org' });

    const refused = await api.call('POST', `${path}/subscribers`, { address: 'late@example.org' });
    expect(refused).toMatchObject({ status: 429, body: { detail: expect.stringMatching(/3 mails a day.*24 hours/) } });
    expect(await api.items('/subscribers')).toHaveLength(1);
    expect((await api.call('POST', `${path}/senders/${sender.id}/invite`)).status).toBe(429);
    await server.api.post(`${path}/subscribers`, { address: 'operators@example.org' });
    await other.api.post(`${other.path}/subscribers`, { address: 'late@example.org' });

    await server.get(MailAllowance).markProved(id, 'Ben+x@example.org');
    await api.post(`${path}/senders/${sender.id}/invite`);
    await server.database.rows(`UPDATE unproved_mails SET created_at = created_at - interval '1 day'`);
    await api.post(`${path}/subscribers`, { address: 'late@example.org' });
  });

  it('cannot gather more readers who never confirmed, day after day', async () => {
    const { id, path, api } = await blogWithToken('eager');
    const add = async (name) =>
      (await api.call('POST', `${path}/subscribers`, { address: `${name}@example.net`, confirmed: true })).status;
    for (const name of 'abc') expect(await add(name)).toBe(201);
    await server.database.rows('DELETE FROM unproved_mails WHERE blog_id = $1', [id]);
    expect([await add('d'), await add('a')]).toEqual([429, 201]);
  });

  it('cannot pass the limit by asking many times at once', async () => {
    const { path, api } = await blogWithToken('hasty');
    const replies = await Promise.all(
      Array.from({ length: 8 }, (_, n) => api.call('POST', `${path}/subscribers`, { address: `r${n}@example.org` })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 201, 201, 429, 429, 429, 429, 429]);
  });

  it('has later mail wait at the limit, also for a whole domain, but not mail to the operator’s people', async () => {
    const { id, path, api } = await blogWithToken('club');
    await api.post(`${path}/senders`, { address: '@example.net' });
    await server.api.post(`${path}/senders`, { address: 'known@example.org' });
    const wait = (address, mailId?) => server.get(MailAllowance).spendOrWait(id, address, mailId);
    const retried = newId();
    for (const mailId of [retried, retried, undefined, undefined]) expect(await wait('a@example.net', mailId)).toBe(0);
    expect(await wait('b@example.net')).toBeGreaterThan(23 * 3_600_000);
    expect([await wait('a@example.net', retried), await wait('known@example.org')]).toEqual([0, 0]);
  });

  it('is named in the audit trail, which holds no secret and no reader’s address', async () => {
    const { path, api } = await blogWithToken('audited');
    const mailbox = await server.api.post(`${path}/mailboxes`, { url: 'imap://blog:first-secret@127.0.0.1:1' });
    await api.patch(`/mailboxes/${mailbox.id}`, { password: 'second-secret' });
    await api.patch(path, { title: 'New', language: 'en', password: 'third-secret' });
    const moderator = await api.post(`${path}/moderators`, { address: 'mod@example.org' });
    await api.delete(`${path}/moderators/${moderator.id}`);
    await api.post(`${path}/subscribers`, { address: 'reader@example.org', confirmed: true });
    expect((await api.call('PATCH', path, { password: null })).body.errors).toMatchObject([{ field: 'password' }]);

    const entries = (await api.items('/audit-entries')).toReversed();
    expect(entries.map(({ who, subject, action }) => `${who.split(' (')[0]}: ${subject} ${action}`)).toEqual([
      'admin: blog add',
      'admin: mailbox add',
      'Of audited: mailbox change',
      'Of audited: blog change',
      'Of audited: moderator add',
      'Of audited: moderator remove',
      'Of audited: subscriber add',
    ]);
    expect(entries[3].details).toEqual({ title: 'New', visibility: 'password', password: 'set' });
    expect(JSON.stringify(entries)).not.toMatch(/-secret|scrypt|reader@/);
  });

  it('is never taken to be the first sender, and the status names a blog that has none', async () => {
    const { path } = await blogWithToken('orphan');
    await server.api.post(`${path}/senders`, { address: 'first@example.org' });
    expect((await server.api.get(path)).ownerAddress).toBeNull();
    expect((await server.api.get('/blogs/main')).ownerAddress).toBe('you@mailroll.localhost');
    expect((await server.api.get('/status')).withoutOwner).toContain('orphan');
    await server.api.patch(path, { ownerAddress: 'first@example.org' });
    expect((await server.api.get('/status')).withoutOwner).not.toContain('orphan');
  });
});
