import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { newId } from '#libs/database';
import { adminApi } from '#test/admin-api';
import { startEndpoint } from '#test/endpoint';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { sql } from '#test/sql';

needs('postgres')('finding and mending a mail', () => {
  let site: Installation;
  let api: Installation['api'];
  beforeAll(async () => {
    site = await startInstallation('postgres', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' });
    api = site.api;
  });
  afterAll(() => site?.destroy());

  const query = (text, ...values) => sql(site.env.DATABASE_URL, text, values);
  const send = async (fields) => (await api.post('/blogs/main/mails', await mail({ text: 'Words.', ...fields }))).id;
  const traceWhen = (id, wanted) =>
    vi.waitFor(
      async () => {
        const trace = await api.get(`/mails/${id}/trace`);
        expect(trace).toMatchObject(wanted);
        return trace;
      },
      { timeout: 60_000, interval: 200 },
    );
  const subjects = async (clues) =>
    (await api.items(`/traces?${new URLSearchParams(clues)}`)).map((one) => one.subject);
  const PARK = `state = 'parked', due_at = NULL, finished_at = now(), last_error = 'It broke.'`;

  it('gives each step from arrival to a target, with the error of one that fails', async () => {
    const endpoint = await startEndpoint((_call, response) => response.writeHead(503).end());
    const settings = { url: endpoint.url, secret: `whsec_${Buffer.alloc(32, 1).toString('base64')}` };
    const target = await api.post('/blogs/main/targets', { kind: 'webhook', settings });
    const id = await send({
      subject: 'Évora, by train (東京から)',
      messageId: '<e1@example.org>',
      photos: [await picture()],
    });
    await site.awaitNotice('Évora');
    const { post } = await traceWhen(id, { summary: 'Its post waits for a yes from ana@example.org.' });
    await expect.poll(() => api.items('/notices?outcome=sent')).not.toEqual([]);
    await api.post(`/posts/${post.id}/publish`);

    const trace = await traceWhen(id, { outcome: 'published', summary: expect.stringMatching(/tried again.*503/) });
    const order = [...new Set(trace.steps.map(({ step }) => step))];
    expect(order).toEqual(['arrival', 'mail', 'photo', 'notice', 'decision', 'publication', 'delivery']);
    expect(trace.steps[2]).toMatchObject({ what: 'Render photo-1.jpg', state: 'done', attempts: 1, error: null });
    expect((await fetch(trace.post.url)).status).toBe(200);
    await api.delete(`/blogs/main/targets/${target.id}`);
    await endpoint.close();
  });

  it('finds it by sender, Message-ID or words of the subject', async () => {
    const clues = [
      { sender: 'Ana@Example.org' },
      { messageId: 'e1@example.org' },
      { messageId: '<e1@example.org>' },
      { subject: 'TRAIN evora' },
      { subject: '東京' },
      ...['ana@example.org', 'e1@example.org', 'train', (await api.items('/posts'))[0].id].map((q) => ({ q })),
    ];
    for (const clue of clues)
      expect(await subjects(clue), JSON.stringify(clue)).toEqual(['Évora, by train (東京から)']);
    for (const subject of ['train Porto', '%', "'"]) expect(await subjects({ subject })).toEqual([]);
  });

  it('finds it by whatever someone remembers of its sender or subject', async () => {
    const id = await send({ from: 'ana+phone@example.org', subject: 'Sintra' });
    const both = ['Sintra', 'Évora, by train (東京から)'];
    const ofAna = [
      'Ana <ana@example.org>',
      '"Silva, Ana" <Ana+x@Example.org>',
      'mailto:ana@example.org',
      'ana@example.org',
    ];
    for (const q of [...ofAna, 'ana+phone@example.org', 'ana', 'AN', 'ana@', 'example.org', '@example.org'])
      expect(await subjects({ q }), q).toEqual(both);
    for (const q of ['evo', 'ana TRA', '東']) expect(await subjects({ q }), q).toEqual([both[1]]);
    expect(await subjects({ q: 'ana+phone' })).toEqual(['Sintra']);
    for (const q of ['an@example.org', 'ana@example.com', 'vora', 'ana porto', '%', "' & !\\:*", '語'.repeat(500)])
      expect(await subjects({ q }), q).toEqual([]);
    await traceWhen(id, { outcome: 'pending' });
  });

  it('pages through mails and turned-away mails as one list', async () => {
    const mailbox = await api.post('/blogs/main/mailboxes', {
      url: site.sink.url.replace(/^smtp:\/\/([^@]*@)?/, 'imap://u:p@'),
    });
    await api.post(`/mailboxes/${mailbox.id}/pause`);
    await send({ subject: 'Paging one' });
    await query(
      `INSERT INTO turned_away (id, blog_id, mailbox_id, ref, head_hash, sender, subject, reason)
       VALUES ($1, $2, $3, '1', 'h', 'eve@example.org', 'Paging two', 'eve@example.org is not an allowed sender of this blog.')`,
      newId(),
      mailbox.blogId,
      mailbox.id,
    );
    await send({ subject: 'Paging three' });
    const first = await api.get('/traces?subject=paging&limit=2');
    const second = await api.get(`/traces?subject=paging&limit=2&cursor=${first.next}`);
    expect([...first.items, ...second.items].map((one) => one.subject.slice(7))).toEqual(['three', 'two', 'one']);
    expect(second.next).toBeNull();
    expect(first.items[1]).toMatchObject({
      outcome: 'turned-away',
      summary: expect.stringMatching(`not an allowed.*/turned-away/${first.items[1].id}/allow`),
    });
  });

  it('names the paused mailbox in which a sender’s newer mail may lie, to those who may see it', async () => {
    const unread = async (filter, client = api) => (await client.get(`/traces?${filter}`)).unreadMailboxes;
    for (const filter of ['sender=Ana@example.org', 'q=ana%2Bphone@example.org'])
      expect(await unread(filter), filter).toMatchObject([{ state: 'paused' }]);
    for (const filter of ['sender=eve@example.org', 'q=paging']) expect(await unread(filter), filter).toEqual([]);
    await api.post('/blogs', { slug: 'other', title: 'Other' });
    const { token } = await api.post('/tokens', { name: 'Other', blog: 'other' });
    expect(await unread('q=ana@example.org', adminApi(site.adminUrl, token))).toEqual([]);
  });

  it('says why a duplicate, an automatic mail and a held one made no post that shows', async () => {
    const raw = await mail({ subject: 'Twice', text: 'Words.' });
    const { id } = await api.post('/blogs/main/mails', raw);
    await api.post('/blogs/main/mails', raw);
    await traceWhen(id, { outcome: 'pending', duplicates: 1, summary: expect.stringContaining('no second post') });

    await query(`UPDATE posts SET state = 'held', authentication = 'Its signature is broken.' WHERE mail_id = $1`, id);
    await traceWhen(id, { outcome: 'held', summary: expect.stringMatching(/held.*signature is broken/) });

    const away = await send({ subject: 'Away', headers: { 'Auto-Submitted': 'auto-replied' } });
    await traceWhen(away, { outcome: 'refused', post: null, summary: expect.stringContaining('never becomes a post') });
  });

  it('knows a reply, and shows none of the tokens that it quotes', async () => {
    await send({ subject: 'Answered' });
    const { parsed } = await site.awaitNotice('Answered');
    const { address } = await api.get('/blogs/main/inbox');
    const text = `no\n\n${parsed.text.replace(/^/gm, '> ')}`;
    const id = await send({ to: address, subject: `Re: ${parsed.subject}`, inReplyTo: parsed.messageId, text });
    await traceWhen(id, { outcome: 'reply', post: null });
    expect((await api.call('POST', `/mails/${id}/replay`)).status).toBe(409);

    const reader = adminApi(site.adminUrl, (await api.post('/tokens', { name: 'Reader', readOnly: true })).token);
    expect(parsed.messageId).toMatch(/mrk_[0-9a-f]{32}/);
    for (const path of [`/mails/${id}/raw`, `/mails/${id}/mime`]) {
      const shown = async (client) => JSON.stringify(await client.get(path)).replaceAll('=\\r\\n', '');
      expect(await shown(api)).not.toMatch(/mr[kl]_[0-9a-f]{32}/);
      expect(await shown(api)).toContain(address);
      expect((await reader.call('GET', path)).status).toBe(403);
    }
  });

  it('gives the raw mail byte for byte and its MIME tree, until the bytes are gone', async () => {
    const photo = await picture();
    const attachments = [{ filename: 'a.bin', contentType: 'application/octet-stream', content: photo }];
    const raw = await mail({ subject: 'Tree', text: 'Words.', attachments });
    const { id } = await api.post('/blogs/main/mails', raw);
    expect(await api.get(`/mails/${id}/raw`)).toBe(raw.toString());
    expect((await api.get(`/mails/${id}/mime`)).parts).toMatchObject([
      { path: '1', type: 'multipart/mixed', headers: expect.arrayContaining([{ name: 'subject', value: 'Tree' }]) },
      { path: '1.1', kind: 'text' },
      { path: '1.2', name: 'a.bin', declaredType: 'application/octet-stream', type: 'image/jpeg', bytes: photo.length },
    ]);
    await traceWhen(id, { outcome: 'pending' });
    await query('UPDATE mails SET raw_key = NULL WHERE id = $1', id);
    expect((await api.call('GET', `/mails/${id}/raw`)).status).toBe(410);
    expect((await api.call('POST', `/mails/${id}/replay`)).status).toBe(409);
    expect(await api.get(`/mails/${id}`)).toMatchObject({ hasRaw: false, replayedAt: null });
  });

  it('replays into a revision that needs consent, and never brings a deleted post back', async () => {
    const id = await send({ subject: 'Again' });
    const { post } = await traceWhen(id, { outcome: 'pending' });
    await api.post(`/posts/${post.id}/publish`);
    await traceWhen(id, { outcome: 'published' });
    await api.post(`/mails/${id}/replay`);
    await traceWhen(id, { post: { id: post.id }, summary: 'Its post is published, and a newer revision is not.' });

    await query(`UPDATE mails SET state = 'waiting', due_at = now() + interval '1 h' WHERE id = $1`, id);
    await api.delete(`/posts/${post.id}`);
    await traceWhen(id, { outcome: 'removed', summary: expect.stringContaining('deleted by admin') });
    expect(await api.get(`/mails/${id}`)).toMatchObject({ state: 'done', dueAt: null });
    expect((await api.call('POST', `/mails/${id}/replay`)).status).toBe(409);
  });

  /** A post whose one photo is parked before it was ever rendered. */
  async function stuckPost(subject) {
    const id = await send({ subject, photos: [await picture()] });
    const { post } = await traceWhen(id, { outcome: 'pending' });
    await query(`UPDATE posts SET state = 'processing', when_ready = 'ask' WHERE id = $1`, post.id);
    const [photo] = await query(`UPDATE photos SET ${PARK}, media = NULL WHERE post_id = $1 RETURNING id`, post.id);
    await traceWhen(id, { summary: expect.stringMatching(/Render photo-1.jpg.* is parked.*It broke/) });
    return { id, photoId: photo.id };
  }

  it('lists a parked photo, and retries it once', async () => {
    const { id, photoId } = await stuckPost('Stuck');
    expect(await api.items('/parked?blog=main')).toMatchObject([
      { id: photoId, job: 'photo', mailId: id, subject: 'Stuck', lastError: 'It broke.' },
    ]);
    expect(await api.items('/parked?job=video')).toEqual([]);
    await api.post(`/parked/${photoId}/retry`);
    await traceWhen(id, { outcome: 'pending' });
    expect((await api.call('POST', `/parked/${photoId}/retry`)).status).toBe(404);
  });

  it('lets a post move on without a discarded photo', async () => {
    const { id, photoId } = await stuckPost('Given up');
    await api.post(`/parked/${photoId}/discard`);
    await traceWhen(id, { outcome: 'pending', summary: expect.stringContaining('left it out') });
  });

  it('withdraws the approval with a discarded publication, so the post can be published again', async () => {
    const id = await send({ subject: 'Withdrawn' });
    const { post } = await traceWhen(id, { outcome: 'pending' });
    await api.post(`/posts/${post.id}/schedule`, { publishAt: '2099-01-01T00:00:00Z' });
    const [row] = await query(`UPDATE publications SET ${PARK} WHERE post_id = $1 RETURNING id`, post.id);
    await api.post(`/parked/${row.id}/discard`);
    await traceWhen(id, { outcome: 'unpublished' });
    await api.post(`/posts/${post.id}/publish`);
    await traceWhen(id, { outcome: 'published' });
  });

  it('retries failing work without its wait, but neither discards it nor hurries a scheduled post', async () => {
    const id = await send({ subject: 'Backing off' });
    const { post } = await traceWhen(id, { outcome: 'pending' });
    await api.post(`/posts/${post.id}/schedule`, { publishAt: '2099-01-01T00:00:00Z' });
    const failing = `state = 'waiting', due_at = now() + interval '1 h', failing_since = now(), last_error = 'It broke.'`;
    const [{ id: noticeId }] = await api.items('/notices?outcome=sent');
    for (const path of [`/parked/${noticeId}/retry`, '/parked/retry']) {
      await query(`UPDATE notices SET ${failing} WHERE id = $1`, noticeId);
      expect((await api.call('POST', `/parked/${noticeId}/discard`)).status).toBe(404);
      await api.post(path);
      await expect.poll(() => api.get(`/notices/${noticeId}`)).toMatchObject({ state: 'done' });
    }
    const { steps } = await traceWhen(id, { outcome: 'approved' });
    expect(steps.find(({ step }) => step === 'publication').dueAt).toBe('2099-01-01T00:00:00.000Z');
  });

  it('retries all that a filter finds', async () => {
    await query(`UPDATE notices SET ${PARK} WHERE id IN (SELECT id FROM notices WHERE state = 'done' LIMIT 3)`);
    const first = await api.get('/parked?limit=2');
    expect((await api.get(`/parked?cursor=${first.next}`)).items).toHaveLength(1);
    expect(await api.post('/parked/retry?job=mail')).toEqual({ retried: 0 });
    expect(await api.post('/parked/retry?job=notice')).toEqual({ retried: 3 });
    expect(await api.items('/parked')).toEqual([]);
  });
});
