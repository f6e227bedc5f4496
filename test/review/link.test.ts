import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { openLink } from '#test/review-link';

needs('postgres')('a review link', () => {
  let mailroll: Installation;
  let database: pg.Client;
  beforeAll(async () => {
    mailroll = await startInstallation('postgres', { MAILROLL_LOG_LEVEL: 'debug' });
    database = new pg.Client(mailroll.env.DATABASE_URL);
    await database.connect();
  });
  afterAll(async () => {
    await database?.end();
    await mailroll?.destroy();
  });

  async function draft(subject: string, fields = {}) {
    await mailroll.api.post('/blogs/main/mails', await mail({ subject, text: 'Some words.', ...fields }));
    const { link } = await mailroll.awaitNotice(subject);
    const { id } = await mailroll.awaitPost(subject);
    const read = () => mailroll.api.get(`/posts/${id}`);
    const trail = () => mailroll.api.items(`/decisions?post=${id}`);
    return { link, id, read, trail };
  }

  const withPhoto = async () => ({ photos: [await picture({ width: 300, height: 200 })] });
  const age = (id: string) =>
    database.query(
      `UPDATE notice_tokens SET created_at = now() - interval '15 days'
       WHERE notice_id IN (SELECT id FROM notices WHERE post_id = $1)`,
      [id],
    );

  it('changes nothing when it is opened, and is kept out of caches, referrers and the log', async () => {
    const { link, read } = await draft('Opened', await withPhoto());
    const before = await read();
    const { headers, pictures, hidden } = await openLink(link);
    await fetch(`${link}?${new URLSearchParams({ ...hidden, action: 'publish' })}`);
    await fetch(`${link}/edit`);
    await fetch(link, { method: 'HEAD' });
    expect(await read()).toEqual(before);
    expect(Object.fromEntries(headers)).toMatchObject({
      'cache-control': 'no-store',
      'referrer-policy': 'no-referrer',
      'x-robots-tag': 'noindex',
      'content-security-policy': expect.stringMatching(/script-src 'none'.*frame-ancestors 'none'/),
    });
    expect(headers.has('set-cookie')).toBe(false);
    expect(pictures[0]).toContain(`${link}/`);
    const photo = await fetch(pictures[0]);
    expect([photo.status, photo.headers.get('cache-control')]).toEqual([200, 'no-store']);
    expect(mailroll.output()).not.toContain(link.slice(-32));
  });

  it('says, as its notice does, that a mail with [page] makes a page', async () => {
    await mailroll.api.post('/blogs/main/mails', await mail({ subject: 'Who we are [page]', text: 'Two walkers.' }));
    const notice = await mailroll.awaitNotice('Who we are');
    expect(notice.parsed.text).toContain('A page for the blog’s menu');
    expect(await (await fetch(notice.link)).text()).toContain('This is a page.');
  });

  it('shows no photo of another post, and no original', async () => {
    const [mine, other] = [await draft('Mine', await withPhoto()), await draft('Another', await withPhoto())];
    const [theirs] = (await openLink(other.link)).pictures;
    expect((await fetch(theirs.replace(other.link, mine.link))).status).toBe(404);
    expect((await fetch(`${mine.link}/files/${(await mine.read()).revision.parts[0].id}`)).status).toBe(404);
  });

  it('publishes once for a double tap, changes nothing else, and undoes it', async () => {
    const { link, read, trail } = await draft('Tapped twice');
    const { revision } = await read();
    const page = await openLink(link);
    const taps = await Promise.all([page.send({ action: 'publish' }), page.send({ action: 'publish' })]);
    expect(taps.map(({ status }) => status)).toEqual([303, 303]);
    await expect.poll(read).toMatchObject({ state: 'published', revision });
    await page.send({ action: 'unpublish' });
    expect((await page.send({ action: 'publish' })).status).toBe(409);
    expect((await trail()).reverse()).toMatchObject([
      { action: 'publish', who: 'ana@example.org', role: 'author', how: 'link', revisionId: revision.id },
      { action: 'unpublish' },
    ]);
  });

  it('shows the page again when Publish is pressed on a stale one', async () => {
    const { link, id, read } = await draft('Stale');
    const page = await openLink(link);
    await mailroll.api.patch(`/posts/${id}`, { title: 'Changed meanwhile' });
    const answer = await page.send({ action: 'publish' });
    expect([answer.status, (await read()).state]).toEqual([409, 'pending']);
    expect(answer.html).toContain('Changed meanwhile');
    expect((await page.send({ title: 'Stale', 'text.0': 'Words that took time' })).html).toContain(
      'Words that took time',
    );
    expect((await read()).title).toBe('Changed meanwhile');
  });

  it('saves an edit that comes with Publish, and shows it before it publishes', async () => {
    const { link, read } = await draft('Both');
    const { revision } = await read();
    await (await openLink(link)).send({ action: 'publish', title: 'Unseen\0 <b>' });
    expect(await read()).toMatchObject({
      state: 'pending',
      revision: { title: 'Unseen <b>', blocks: revision.blocks },
    });
    expect((await openLink(link)).html).not.toContain('<b>');
  });

  it('shows what is published beside the post, and can remove it', async () => {
    const text = '[excerpt]A <rude> summary[/excerpt]\n[category Rants]\n[slug rude-name]\n\nKind words.';
    const { link } = await draft('Beside', { text });
    const page = await openLink(link);
    expect(page.html).toMatch(/Published beside it[^]*A &lt;rude&gt; summary[^]*Rants[^]*rude-name/);
    expect((await openLink(`${link}/edit`)).html).toMatch(/name="excerpt"[^]*name="categories"[^]*name="slug"/);
    await page.send({ excerpt: '', categories: '', slug: '' });
    expect((await openLink(link)).html).not.toMatch(/rude|Published beside it/);
  });

  it('never gets into a post, even when it is pasted there', async () => {
    const { link, read } = await draft('Pasted');
    await (await openLink(link)).send({ title: `See ${link}`, 'text.0': link, tags: link.slice(-36) });
    const post = JSON.stringify(await read());
    expect(post).toContain('See http');
    expect(post).not.toContain(link.slice(-32));
  });

  it('says what is wrong with a form, and does nothing', async () => {
    const { link, read } = await draft('Wrong forms');
    const [before, page] = [await read(), await openLink(link)];
    const wrong = [
      [{ action: 'delete' }, 400, 'buttons'],
      [{ action: 'publish', revision: '' }, 409, 'how it stands now'],
      [{ title: 'x', revision: 'nonsense' }, 409, 'how it stands now'],
      [{ action: 'unpublish' }, 409, 'not published'],
      [{ action: 'schedule', at: 'soon' }, 400, 'Pick a day'],
      [{ action: 'schedule', at: '2020-01-01T10:00' }, 400, 'has passed'],
      [{ title: ' ', 'text.0': 'Kept for me' }, 400, 'Kept for me'],
      [{ title: 'x'.repeat(251) }, 400, '250 characters'],
      [{ step: 'restore:__proto__' }, 303, ''],
    ];
    for (const [fields, status, words] of wrong) {
      expect(await page.send(fields)).toEqual({ status, html: expect.stringContaining(words) });
    }
    await fetch(link, { method: 'POST' });
    expect(await read()).toEqual(before);
  });

  it('shows nothing once it has expired, and mails a new link once', async () => {
    const { link, id, read } = await draft('Expiring', await withPhoto());
    const fresh = await openLink(link);
    await age(id);
    const page = await openLink(link);
    expect(page.status).toBe(410);
    expect(page.html).not.toMatch(/Expiring|Some words/);
    expect((await fetch(fresh.pictures[0])).status).toBe(404);
    for (const fields of [{ action: 'publish' }, { action: 'reject' }, { title: 'New' }, { title: '' }]) {
      expect(await fresh.send(fields)).toEqual({ status: 410, html: expect.not.stringContaining('Some words') });
    }
    expect(await read()).toMatchObject({ state: 'pending', title: 'Expiring' });

    await page.send({ action: 'renew' });
    await page.send({ action: 'renew' });
    const renewed = await mailroll.awaitNotice('Expiring', ({ parsed }) => !parsed.text.includes(link));
    expect((await openLink(renewed.link)).status).toBe(200);
    expect((await database.query('SELECT FROM notices WHERE post_id = $1', [id])).rowCount).toBe(2);
  });

  it('still unpublishes once it has expired', async () => {
    const { link, id, read } = await draft('Old but live');
    await mailroll.api.post(`/posts/${id}/publish`);
    await mailroll.awaitPost('Old but live', 'published');
    await age(id);
    await (await openLink(link)).send({ action: 'unpublish' });
    expect((await read()).state).toBe('unpublished');
  });

  it('ends when its holder’s address is taken away', async () => {
    const addresses = ['ben@example.org', 'ben@example.com'];
    const ben = await mailroll.api.post('/blogs/main/senders', { addresses, name: 'Ben B.' });
    const { link, read } = await draft('From Ben', { from: 'Ben+phone@Example.com' });
    const page = await openLink(link);
    expect(page.html).toContain('Ben B.');
    await mailroll.api.patch(`/blogs/main/senders/${ben.id}`, { name: 'ben@example.net' });
    expect((await openLink(link)).html).not.toContain('ben@');
    await mailroll.api.patch(`/blogs/main/senders/${ben.id}`, { addresses: ['ben@example.org'] });
    expect([(await openLink(link)).status, (await page.send({ action: 'publish' })).status]).toEqual([410, 410]);
    expect((await read()).state).toBe('pending');
  });

  describe('and the operator', () => {
    it('edits a published post, which readers see only once that is published too', async () => {
      const { api } = mailroll;
      const { id, read } = await draft('By the API', await withPhoto());
      await api.post(`/posts/${id}/publish`);
      const { latestRevisionId: first } = await mailroll.awaitPost('By the API', 'published');
      const photo = (await read()).revision.parts[0].id;
      const edited = await api.patch(`/posts/${id}`, {
        texts: [{ block: 0, html: '<p onclick="x()"><b>Bold</b></p><script>x()</script>' }],
        photos: [{ id: photo, caption: 'The sea' }],
      });
      expect(edited).toMatchObject({ state: 'published', publishedRevisionId: first });
      expect(edited.revision.blocks).toMatchObject([
        { html: '<p><strong>Bold</strong></p>' },
        { photo: { caption: 'The sea' } },
      ]);
      expect(edited.revision.parts[0]).not.toHaveProperty('key');
      expect((await api.call('PATCH', `/posts/${id}`, { baseRevisionId: first, title: 'Late' })).status).toBe(409);
      expect((await api.call('PATCH', `/posts/${id}`, { coverId: id })).body.errors).toMatchObject([
        { field: 'coverId' },
      ]);
      expect((await api.call('POST', `/posts/${id}/publish`, { revisionId: first })).status).toBe(409);
      await api.post(`/posts/${id}/publish`);
      await expect.poll(read).toMatchObject({ publishedRevisionId: edited.latestRevisionId });
      expect(await api.items(`/posts/${id}/revisions`)).toHaveLength(2);
    });

    it('schedules a post, and then brings it forward', async () => {
      const { id, read } = await draft('Scheduled');
      const scheduled = await mailroll.api.post(`/posts/${id}/schedule`, { publishAt: '2080-01-01T10:00:00+01:00' });
      expect(scheduled).toMatchObject({ state: 'approved', publishAt: '2080-01-01T09:00:00.000Z' });
      await mailroll.api.post(`/posts/${id}/schedule`, { publishAt: new Date().toISOString() });
      await expect.poll(read).toMatchObject({ state: 'published' });
    });

    it('resends the notice, and the first link still works', async () => {
      const { id, link } = await draft('Resent');
      await mailroll.api.post(`/posts/${id}/resend-notice`);
      await mailroll.awaitNotice('Resent', ({ parsed }) => !parsed.text.includes(link));
      expect((await openLink(link)).status).toBe(200);
    });

    it('decides on many posts at once, but on none of another blog', async () => {
      const ids = [(await draft('First of two')).id, (await draft('Second of two')).id];
      await mailroll.api.post('/blogs', { slug: 'other', title: 'Other' });
      const decide = async (blog: string) =>
        (await mailroll.api.post(`/blogs/${blog}/posts/decide`, { action: 'reject', ids })).items;
      expect(await decide('other')).toMatchObject([{ outcome: 'impossible' }, { state: null }]);
      expect(await decide('main')).toMatchObject(ids.map((id) => ({ id, outcome: 'decided', state: 'rejected' })));
    });

    it('deletes a post for good, which the trail remembers and the same mail does not undo', async () => {
      const { api } = mailroll;
      const raw = await mail({ subject: 'Deleted', text: 'Gone.' });
      await api.post('/blogs/main/mails', raw);
      const [{ link }, { id, mailId }] = [await mailroll.awaitNotice('Deleted'), await mailroll.awaitPost('Deleted')];
      await api.post(`/posts/${id}/publish`);
      await api.delete(`/posts/${id}`);
      await api.post('/blogs/main/mails', raw);
      expect([(await api.call('GET', `/posts/${id}`)).status, (await openLink(link)).status]).toEqual([404, 404]);
      expect(await api.items(`/decisions?post=${id}`)).toMatchObject([{ action: 'delete' }, { action: 'publish' }]);
      const { rows } = await database.query(`SELECT id, raw_key FROM mails WHERE subject = 'Deleted'`);
      expect(rows).toEqual([{ id: mailId, raw_key: null }]);
    });
  });

  it('limits guessing, and goes on answering a good link', async () => {
    const { link } = await draft('Guessed at');
    const statuses = [];
    for (let guess = 0; guess < 45; guess++) {
      statuses.push((await fetch(`${mailroll.webUrl}/review/mrl_${String(guess).padStart(32, '0')}`)).status);
    }
    expect(new Set(statuses)).toEqual(new Set([404, 429]));
    expect((await openLink(link)).status).toBe(200);
  });
});
