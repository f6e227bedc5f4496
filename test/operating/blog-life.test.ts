import { readFileSync } from 'node:fs';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { ON_HOLD } from '#libs/work';
import { ADMIN_TOKEN, adminApi } from '#test/admin-api';
import { replyTo } from '#test/answers';
import { openBrowser, PHONE } from '#test/browser';
import { startDovecot } from '#test/dovecot';
import { startEndpoint } from '#test/endpoint';
import { everyBlob, everyRow } from '#test/everything-stored';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { addPosts } from '#test/many-posts';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { openLink } from '#test/review-link';
import { smtpClient } from '#test/smtp-client';
import { sql } from '#test/sql';
import { wholeBlog } from '#test/whole-blog';

const SLOWLY = { timeout: 60_000, interval: 100 };

needs(
  'postgres',
  'dovecot',
  'chromium',
)('an operator of many blogs', () => {
  let site: Installation;
  let endpoint, dovecot, api;
  beforeAll(async () => {
    const settings = {
      MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1',
      MAILROLL_SWEEP_SECONDS: '1',
      MAILROLL_POST_MAIL_SECONDS: '0',
      MAILROLL_UNVERIFIED_DRAFT_LIMIT: '4',
    };
    [site, endpoint, dovecot] = await Promise.all([
      startInstallation('postgres', settings),
      startEndpoint(),
      startDovecot(),
    ]);
    ({ api } = site);
  });
  afterAll(() => Promise.all([site?.destroy(), endpoint?.close(), dovecot?.destroy()]));

  const query = (text: string, values: unknown[] = []) => sql(site.env.DATABASE_URL, text, values);
  const open = (path: string) => fetch(`${site.webUrl}/${path}`, { redirect: 'manual' });
  const statusOf = async (path: string) => (await open(path)).status;
  const listed = async (slug: string) => (await api.items(`/blogs?blog=${slug}`))[0];

  /** The blog’s posts that the publisher has taken or could take now. */
  const publishable = (slug: string) =>
    query(
      `SELECT title FROM publications JOIN posts ON posts.id = post_id
           WHERE blog_id = (SELECT id FROM blogs WHERE slug = $1) AND (attempts > 0 OR NOT ${ON_HOLD.publications})`,
      [slug],
    );

  async function newBlog(slug: string) {
    const blog = await api.post('/blogs', { slug, title: slug, ownerAddress: 'owner@example.org' });
    await api.post(`/blogs/${slug}/senders`, { address: 'ana@example.org' });
    return blog;
  }
  async function draft(slug: string, subject: string, fields = {}) {
    await api.post(`/blogs/${slug}/mails`, await mail({ subject, text: 'Words.', ...fields }));
    return { ...(await site.awaitPost(subject)), notice: await site.awaitNotice(subject) };
  }
  async function publish(slug: string, subject: string, fields = {}) {
    await api.post(`/posts/${(await draft(slug, subject, fields)).id}/publish`);
    return site.awaitPost(subject, 'published');
  }
  async function addMailbox(slug: string) {
    const user = `${slug}@example.org`;
    const { id } = await api.post(`/blogs/${slug}/mailboxes`, {
      url: dovecot.url(user, 'imap'),
      afterStoring: 'delete',
    });
    await vi.waitUntil(async () => (await api.get(`/mailboxes/${id}`)).state === 'watching', SLOWLY);
    return user;
  }

  describe('who suspends one', () => {
    it('keeps its mail from every way in, lets nothing out, and reads a waiting “no” before it publishes', async () => {
      await newBlog('paused');
      const user = await addMailbox('paused');
      const secret = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;
      await api.post('/blogs/paused/targets', { kind: 'webhook', settings: { url: endpoint.url, secret } });
      const old = await publish('paused', 'Offending');
      await vi.waitUntil(() => endpoint.calls.length === 1, SLOWLY);
      const reader = { address: 'rosa@example.net', frequency: 'each', confirmed: true };
      await api.post('/blogs/paused/subscribers', reader);
      const [wanted, regretted] = [await draft('paused', 'Wanted'), await draft('paused', 'Regretted')];
      const { address: inbox } = await api.get('/blogs/paused/inbox');

      expect((await site.command(['blogs', 'suspend', 'paused'])).stdout).toMatch(/State: +suspended/);
      for (const path of ['', 'feed.xml', `posts/${old.slug}/`]) expect(await statusOf(`paused/${path}`)).toBe(403);
      expect(await (await open('paused/')).text()).toContain('This blog is suspended.');
      const sent = site.sink.mails.length;
      for (const { notice } of [wanted, regretted]) await (await openLink(notice.link)).send({ action: 'publish' });
      expect(await (await fetch(wanted.notice.link)).text()).toMatch(/Approved\.?<\/strong> This blog is suspended/);
      expect((await api.get(`/mails/${wanted.mailId}/trace`)).summary).toContain('while its blog is suspended');
      const smtp = await smtpClient(site.ports.inbox);
      const subjects = ['By SMTP 1', 'By SMTP 2', 'By SMTP 3', 'By API', 'By pipe', 'By IMAP'];
      const raw = await Promise.all(subjects.map((subject) => mail({ subject, text: 'Hello' })));
      for (const one of raw.slice(0, 3)) expect(await smtp.send(one, inbox)).toMatch(/^250 /);
      smtp.socket.destroy();
      const { id } = await api.post('/blogs/paused/mails', raw[3]);
      expect((await site.command(['deliver', '--blog', 'paused'], { input: raw[4] })).code).toBe(0);
      await dovecot.deliver(user, raw[5]);
      const no = await api.post('/blogs/paused/mails', await replyTo(regretted.notice, 'reject'));
      await vi.waitUntil(async () => (await listed('paused')).use.waitingMails === 7, SLOWLY);

      await publish('main', 'Another blog goes on');
      await api.delete(`/posts/${old.id}`);
      await vi.waitUntil(() => endpoint.calls.length === 2, SLOWLY);
      expect((await api.items('/posts?blog=paused')).map(({ state }) => state)).toEqual(['approved', 'approved']);
      expect(site.sink.mails.slice(sent).filter(({ parsed }) => !parsed.subject.includes('Another'))).toEqual([]);
      expect((await api.items(`/traces?q=${id}`))[0].summary).toContain('while its blog is suspended');
      expect((await api.get('/status')).queues.filter(({ due }) => due > 0)).toEqual([]);
      const scaled = parseAllDocuments(readFileSync('k8s/components/keda/scaled-objects.yaml', 'utf8'));
      for (const { metadata, spec } of scaled.map((document) => document.toJS())) {
        if (metadata.name === 'fetcher') continue;
        await expect.poll(() => query(spec.triggers[0].metadata.query), SLOWLY).toEqual([{ count: '0' }]);
      }

      const setNo = (changes: string) => query(`UPDATE mails SET ${changes} WHERE id = $1`, [no.id]);
      await setNo(`failing_since = now(), due_at = now() + '1 hour'`);
      await api.post('/blogs/paused/resume');
      for (const subject of subjects) await site.awaitNotice(subject);
      expect(await publishable('paused')).toEqual([]);
      await setNo(`state = 'parked', failing_since = NULL, due_at = NULL, finished_at = now()`);
      expect(await publishable('paused')).toEqual([]);
      expect((await api.get(`/mails/${wanted.mailId}/trace`)).summary).toContain('has read the mail that waited');
      await api.post(`/parked/${no.id}/retry`);
      await site.awaitPost('Wanted', 'published');
      await site.awaitNotice('Wanted', ({ envelope }) => envelope.to[0] === reader.address);
      expect(await api.get(`/posts/${regretted.id}`)).toMatchObject({ publishedAt: null, state: 'rejected' });
      expect(await statusOf('paused/')).toBe(200);
    });
  });

  describe('who renames one', () => {
    it('keeps its links, its feed’s ids and its tokens, and gives the old slug to nobody unasked', async () => {
      await newBlog('chess');
      const { slug } = await publish('chess', 'Gambit');
      const limited = adminApi(site.adminUrl, (await api.post('/tokens', { name: 'Chess', blog: 'chess' })).token);
      const idsIn = async (blog: string) => (await (await open(`${blog}/feed.xml`)).text()).match(/<id>.*<\/id>/g);
      const ids = await idsIn('chess');
      await api.post('/blogs/chess/rename', { slug: 'schach' });
      await api.post('/blogs/chess/rename', { slug: 'xadrez' });

      for (const former of ['chess', 'schach']) {
        const moved = await open(`${former}/posts/${slug}/?a=1`);
        expect([moved.status, moved.headers.get('location')]).toEqual([
          308,
          `${site.webUrl}/xadrez/posts/${slug}/?a=1`,
        ]);
        expect(await limited.items(`/posts?blog=${former}`)).toHaveLength(1);
        expect((await limited.get(`/blogs/${former}`)).slug).toBe('xadrez');
      }
      expect([ids.length, await idsIn('xadrez')]).toEqual([2, ids]);
      await newBlog('rival');
      const refused = [
        ['/blogs', { slug: 'chess', title: 'Mine' }, 409],
        ['/blogs/rival/rename', { slug: 'chess' }, 409],
        ['/blogs/rival/rename', { slug: 'xadrez' }, 409],
        ['/blogs/rival/rename', { slug: 'posts' }, 400],
        ['/blogs/main/rename', { slug: 'first' }, 409],
        ['/blogs/xadrez/release-slug', undefined, 409],
      ];
      for (const [path, body, status] of refused)
        expect((await api.call('POST', path, body)).status, path).toBe(status);
      for (const action of ['suspend', 'resume', 'undelete', 'rename', 'release-slug'])
        expect((await limited.call('POST', `/blogs/chess/${action}`)).status, action).toBe(403);

      await api.post('/blogs/xadrez/rename', { slug: 'schach' });
      await api.post('/blogs/chess/release-slug');
      expect((await listed('schach')).formerSlugs).toEqual(['xadrez']);
      expect((await site.command(['blogs', 'show', 'schach'])).stdout).toMatch(/Former slugs: +xadrez/);
      await api.post('/blogs/rival/rename', { slug: 'chess' });
      expect((await limited.call('GET', '/blogs/chess')).status).toBe(404);
    });
  });

  describe('who deletes one', () => {
    it('takes it off the web at once, leaves new mail at its source but keeps a “no”, and can undo it', async () => {
      await newBlog('doubt');
      const user = await addMailbox('doubt');
      const { notice } = await draft('doubt', 'Still wanted');
      const unwanted = await draft('doubt', 'Thought better of');
      const scheduled = await draft('doubt', 'Called off by mail');
      await api.post(`/posts/${scheduled.id}/schedule`, { publishAt: new Date(Date.now() + 86_400_000).toISOString() });
      const [{ id: mailbox }] = await api.items('/mailboxes?blog=doubt');
      await api.patch('/blogs/doubt', { domain: 'doubt.example.org' });
      await query(`UPDATE mails SET state = 'parked' WHERE id = $1`, [unwanted.mailId]);
      const traces = async () => ({
        mailbox: (await api.get(`/mailboxes/${mailbox}`)).state !== 'paused',
        ingress: (await site.command(['blogs', 'ingresses'])).stdout.includes('doubt.example.org'),
        certificate: (await statusOf('.well-known/mailroll-domain?domain=doubt.example.org')) === 200,
        alert: (await api.get('/status')).queues.some(({ parked }) => parked > 0),
      });
      const limited = adminApi(site.adminUrl, (await api.post('/tokens', { name: 'Doubt', blog: 'doubt' })).token);
      for (const path of ['main?everything=true', 'doubt'])
        expect((await api.call('DELETE', `/blogs/${path}`)).status).toBe(409);
      expect((await api.call('DELETE', '/blogs/doubt?everything=true&undoDays=')).status).toBe(400);

      expect(await api.call('DELETE', '/blogs/doubt?everything=true')).toMatchObject({
        status: 202,
        body: { state: 'deleted' },
      });
      expect(await statusOf('doubt/')).toBe(404);
      expect((await openLink(notice.link)).status).toBe(404);
      expect((await api.call('POST', '/blogs/doubt/export-pass')).status).toBe(409);
      for (const more of ['&undoDays=30', '']) {
        const { deleteAt } = (await api.call('DELETE', `/blogs/doubt?everything=true${more}`)).body;
        expect(Math.round((Date.parse(deleteAt) - Date.now()) / 86_400_000)).toBe(30);
      }
      expect((await limited.call('GET', '/posts')).status).toBe(401);
      expect((await api.call('POST', '/blogs/doubt/mails', await mail({ text: 'Late' }))).status).toBe(507);
      await dovecot.deliver(user, await mail({ subject: 'Came meanwhile', text: 'Hello' }));
      await dovecot.deliver(user, await replyTo(scheduled.notice, 'reject'));
      await query(`UPDATE publications SET due_at = now() WHERE post_id = $1`, [scheduled.id]);
      expect(await traces()).toEqual({ mailbox: false, ingress: false, certificate: false, alert: false });
      await api.post('/blogs/doubt/mails', await replyTo(unwanted.notice, 'reject'));

      // No fetcher can take its mailbox yet.
      await query(`ALTER TABLE mailboxes ADD CONSTRAINT unheld CHECK (id <> '${mailbox}' OR holder_id IS NULL)`);
      await api.post('/blogs/doubt/undelete');
      await site.awaitPost('Thought better of', 'rejected');
      expect(await publishable('doubt')).toEqual([]);
      await query('ALTER TABLE mailboxes DROP CONSTRAINT unheld');
      expect(await traces()).toEqual({ mailbox: true, ingress: true, certificate: true, alert: true });
      await api.patch('/blogs/doubt', { domain: null });
      expect([await statusOf('doubt/'), (await openLink(notice.link)).status]).toEqual([200, 200]);
      await limited.post(`/mailboxes/${mailbox}/fetch`);
      await api.post(`/posts/${(await site.awaitPost('Came meanwhile')).id}/publish`);
      await site.awaitPost('Came meanwhile', 'published');
      expect(await api.get(`/posts/${scheduled.id}`)).toMatchObject({ publishedAt: null, state: 'rejected' });
      await api.post(`/parked/${unwanted.mailId}/discard`);
      expect(await query(`SELECT FROM notices WHERE kind = 'deferred' AND blog_id = $1`, [scheduled.blogId])).toEqual(
        [],
      );
    });

    it('keeps a mailbox paused that was paused while it was deleted, and does not wait for it', async () => {
      await newBlog('idle');
      await addMailbox('idle');
      const [{ id }] = await api.items('/mailboxes?blog=idle');
      await api.call('DELETE', '/blogs/idle?everything=true');
      await api.post(`/mailboxes/${id}/pause`);
      await api.post('/blogs/idle/undelete');
      expect((await api.get(`/mailboxes/${id}`)).state).toBe('paused');
      await publish('idle', 'Without its mailbox');
    });

    it('leaves no row and no blob of it, though it is killed on the way, and all of the others’', async () => {
      await publish('main', 'Stays', { photos: [await picture()] });
      const others = [...everyBlob(site).keys()].toSorted();
      const { ids } = await wholeBlog(site, 'gone', endpoint.port);
      await addPosts({ rows: query }, ids.blogs, { from: 0, to: 250 });
      expect(everyBlob(site).size).toBeGreaterThan(others.length + 2);

      // A lock on its sender stops the removal after the posts.
      const blocker = new pg.Client(site.env.DATABASE_URL);
      await blocker.connect();
      await blocker.query(`BEGIN; SELECT FROM senders WHERE id = '${ids.senders}' FOR KEY SHARE`);
      const removed = await site.command(['blogs', 'remove', 'gone', '--everything', '--undo-days', '0']);
      expect(removed).toMatchObject({ code: 0, stdout: 'Deleted the blog gone.\n' });
      await vi.waitUntil(async () => (await api.items('/posts?blog=gone')).length === 0, SLOWLY);
      expect((await api.call('POST', '/blogs/gone/undelete')).status).toBe(409);
      await site.stop('SIGKILL');
      await blocker.end();
      await site.start();

      const left = async () =>
        (await everyRow(site)).filter(([, row]) => row.includes(ids.blogs) || row.includes(ids.posts));
      await vi.waitFor(async () => expect(await left()).toEqual([]), SLOWLY);
      expect([...everyBlob(site).keys()].toSorted()).toEqual(others);
      await newBlog('gone');
    });
  });

  it('has a token expire, with the tokens and sessions that came of it', async () => {
    const expiresAt = new Date(Date.now() + 86_400_000).toISOString();
    const made = await api.post('/tokens', { name: 'For a day', expiresAt });
    const brief = adminApi(site.adminUrl, made.token);
    for (const asked of [undefined, '2999-01-01T00:00:00+01:00'])
      expect((await brief.post('/tokens', { name: 'Its child', expiresAt: asked })).expiresAt).toBe(expiresAt);
    for (const wrong of ['2001-01-01T00:00:00Z', 'soon'])
      expect((await api.call('POST', '/tokens', { name: 'x', expiresAt: wrong })).status).toBe(400);
    const session = `INSERT INTO sessions (id, token_id, token_name, hash, expires_at, user_agent) VALUES ($1, $1, 'a', 'a', now() + '9 days', '')`;
    await query(session, [made.id]);
    const hasSession = async () => (await api.items('/sessions')).some(({ id }) => id === made.id);
    expect(await hasSession()).toBe(true);

    await query('UPDATE tokens SET expires_at = now() WHERE id = $1', [made.id]);
    expect(await brief.call('GET', '/posts')).toMatchObject({
      status: 401,
      body: { detail: expect.stringContaining('expired') },
    });
    expect(await hasSession()).toBe(false);
  });

  it('sees each blog’s use and needs, and an author’s posts', async () => {
    await newBlog('busy');
    await api.post('/blogs/busy/senders', { address: 'Ben@example.org' });
    const post = await publish('busy', 'Of Ben', { from: 'ben@example.org', photos: [await picture()] });
    const { bytes } = await api.get('/blogs/busy/usage');
    expect(await listed('busy')).toMatchObject({ state: 'active', needs: [], use: { bytes, posts: 1, senders: 2 } });
    await query(`UPDATE photos SET state = 'parked' WHERE post_id = $1`, [post.id]);
    expect(await api.items('/blogs?need=parked&use=false')).toMatchObject([
      { slug: 'busy', needs: ['parked'], use: null },
    ]);
    expect((await site.command(['blogs', '--use', '--need', 'parked'])).stdout).toMatch(
      /^busy +public +\S+ +1 +0 +[\d.]+ +parked +busy$/m,
    );
    expect(await api.items('/posts?author=BEN%2Bphone@example.org')).toMatchObject([{ id: post.id }]);
    expect(await api.items('/posts?author=ben@example.org&blog=main')).toEqual([]);
    for (const author of ['ben', 'ben+phone@example.org'])
      expect((await api.call('GET', `/posts?author=${author}`)).status, author).toBe(400);
  });

  it('does it from a phone, in the console', async () => {
    await newBlog('rowing');
    const browser = await openBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ ...PHONE, javaScriptEnabled: false });
    async function press(name: string, label?: string, text = '') {
      if (await page.locator('summary').count()) await page.locator('summary').click();
      if (label) await page.getByLabel(label).fill(text);
      await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name, exact: true }).click()]);
      return page.innerText('main');
    }
    await page.goto(`${site.adminUrl}/console`);
    await press('Sign in', 'Admin token', ADMIN_TOKEN);
    await page.goto(`${site.adminUrl}/console/blogs?q=rowing`);
    expect(await press('Suspend it')).toContain('Suspended since');
    expect(await press('Rename', 'New slug', 'Row Club')).toContain('The slug must be');
    expect(await press('Rename', 'New slug', 'oars')).toContain('formerly rowing');
    expect(await press('Delete', 'Type', 'rowing')).toContain('Nothing was deleted');
    expect(await press('Delete', 'Type', 'oars')).toContain('It can be undeleted until');
    expect(await press('Undelete')).toContain('Suspended since');
    await press('Resume');
    expect(await statusOf('oars/')).toBe(200);
  });
});
