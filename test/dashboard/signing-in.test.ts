import { simpleParser } from 'mailparser';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { adminApi } from '#test/admin-api';
import { visitorWith } from '#test/dashboard';
import { exchange } from '#test/blog';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { sql } from '#test/sql';

needs('postgres')('signing in', () => {
  let site: Installation;
  let people = 0;
  beforeAll(async () => {
    site = await startInstallation('postgres', { MAILROLL_LOG_LEVEL: 'debug' });
    await site.api.post('/blogs', { slug: 'other', title: 'Other' });
  });
  afterAll(() => site?.destroy());

  const query = (text, ...values) => sql(site.env.DATABASE_URL, text, values);
  const mailsTo = (address) =>
    query(`SELECT id FROM notices WHERE kind = 'sign-in' AND recipient = $1`, address).then(({ length }) => length);

  /** Each is a client of its own. */
  function browser() {
    const agent = { 'user-agent': `Browser ${people++}` };
    return visitorWith({
      fetch: (path, headers, form) => exchange(site.ports.web, path, { ...agent, ...headers }, form),
    });
  }

  async function newSender(blog = 'main', address = `person${people++}@example.org`) {
    await site.api.post(`/blogs/${blog}/senders`, { address });
    return address;
  }

  async function ask(visitor, typed, recipient = typed) {
    const before = site.sink.mails.slice();
    await visitor.post('/-/sign-in', { address: typed });
    const sent = await site.sink.waitFor(
      (one) => !before.includes(one) && one.envelope.to[0] === recipient && one.parsed.subject.includes('Sign in'),
    );
    const { text } = sent.parsed;
    return { ...sent, link: /http\S+\/-\/sign-in\/\w+/.exec(text)[0], code: /MR-(\d{8})/.exec(text)[1] };
  }

  async function signedIn(address) {
    const visitor = browser();
    await visitor.submit((await ask(visitor, address)).link);
    return visitor;
  }

  async function byLink(api, body = {}) {
    const visitor = browser();
    const page = await visitor.submit((await api.post('/sign-in-links', body)).url);
    return { ...visitor, page };
  }

  async function newPost(from, subject) {
    await site.api.post('/blogs/main/mails', await mail({ from, subject, text: 'Words.', photos: [await picture()] }));
    const post = await site.awaitPost(subject);
    return { ...post, path: `/-/blogs/main/posts/${post.id}` };
  }

  const isIn = async (visitor, blog = 'main') => (await visitor.get(`/-/blogs/${blog}/you`)).status === 200;
  const publishing = (post) => ({ action: 'publish', revision: post.latestRevisionId });
  const lastDecision = async () => (await site.api.items('/decisions'))[0];

  describe('by mail', () => {
    it('takes a press on the link’s button, and lets one of many at once in', async () => {
      const { link } = await ask(browser(), await newSender());
      const scanner = browser();
      expect((await scanner.get(link)).text).toContain(`action="${new URL(link).pathname}"`);
      expect(await isIn(scanner)).toBe(false);
      const racers = Array.from({ length: 6 }, browser);
      const replies = await Promise.all(racers.map((racer) => racer.post(link)));
      expect(replies.map(({ status }) => status).sort()).toEqual([303, 410, 410, 410, 410, 410]);
      expect((await Promise.all(racers.map((racer) => isIn(racer)))).filter(Boolean)).toHaveLength(1);
      expect(replies.find(({ status }) => status === 303).headers['set-cookie'][0]).toMatch(/HttpOnly; SameSite=Lax/);
    });

    it('takes the code once, however it is typed, in the browser that asked', async () => {
      const [asker, other] = [browser(), browser()];
      const address = await newSender();
      const { link, code } = await ask(asker, ` ${address.toUpperCase()}`, address);
      expect((await other.post('/-/sign-in/code', { code })).status).toBe(400);
      const typed = [...code].map((digit) => Number(digit).toLocaleString('ar-EG')).join(' ');
      expect((await asker.post('/-/sign-in/code', { code: typed })).status).toBe(303);
      expect(await isIn(asker)).toBe(true);
      expect((await asker.post('/-/sign-in/code', { code })).status).toBe(400);
      expect((await other.get(link)).status).toBe(410);
    });

    it('allows five tries of a code, which do not spoil the link', async () => {
      const asker = browser();
      const { link, code } = await ask(asker, await newSender());
      const wrong = String((Number(code) + 1) % 1e8).padStart(8, '0');
      await Promise.all(Array.from({ length: 5 }, () => asker.post('/-/sign-in/code', { code: wrong })));
      expect((await asker.post('/-/sign-in/code', { code })).status).toBe(400);
      expect((await asker.post(link)).status).toBe(303);
    });

    it('answers alike for a stranger, a shared device address and an author, and mails only the author', async () => {
      await query(
        `INSERT INTO moderators (id, blog_id, address, compared)
         SELECT gen_random_uuid(), id, $1, $1 FROM blogs WHERE slug = 'other'`,
        'noreply@findmespot.com',
      );
      const addresses = ['stranger@example.net', 'noreply@findmespot.com', await newSender()];
      const answers = [];
      for (const address of addresses) {
        const { status, headers, text } = await browser().post('/-/sign-in', { address });
        answers.push(JSON.stringify([status, { ...headers, date: '' }, text]).replace(/[0-9a-f]{32}/, ''));
      }
      expect(new Set(answers).size).toBe(1);
      expect(await Promise.all(addresses.map(mailsTo))).toEqual([0, 0, 1]);
    });

    it('lets strangers neither flood an inbox nor lock its owner out', async () => {
      const address = await newSender();
      await Promise.all(Array.from({ length: 9 }, () => browser().post('/-/sign-in', { address })));
      expect(await mailsTo(address)).toBe(5);
      const received = () => site.sink.mails.filter(({ envelope }) => envelope.to[0] === address);
      await vi.waitUntil(() => received().length === 5, { timeout: 30_000 });
      const links = received().map(({ parsed }) => /http\S+\/-\/sign-in\/\w+/.exec(parsed.text)[0]);
      const working = async () =>
        (await Promise.all(links.map((link) => browser().get(link)))).filter((page) => page.status === 200);
      await query('UPDATE sign_ins SET expires_at = now() WHERE address = $1', address);
      expect(await working()).toHaveLength(0);
      await browser().post('/-/sign-in', { address });
      expect(await working()).toHaveLength(1);
      expect(await mailsTo(address)).toBe(5);
    });

    it('limits one client, and still lets a person behind it in', async () => {
      const shared = browser();
      const replies = await Promise.all(
        Array.from({ length: 17 }, (_, n) => shared.post('/-/sign-in', { address: `guess${n}@example.net` })),
      );
      expect(replies.filter(({ status }) => status === 429)).toHaveLength(2);
      expect((await shared.post((await ask(shared, await newSender())).link)).status).toBe(303);
    });

    it('mails the spelling on record, which has no role of another spelling', async () => {
      await newSender('main', 'bo@example.org');
      await newSender('other', 'bo+other@example.org');
      const suffixed = await signedIn('bo+other@example.org');
      expect([await isIn(suffixed, 'other'), await isIn(suffixed, 'main')]).toEqual([true, false]);
      await ask(browser(), 'bo+typed@example.org', 'bo@example.org');
      expect(await mailsTo('bo+typed@example.org')).toBe(0);
    });

    it('lets in anyone at an allowed domain, to their own posts alone', async () => {
      await newSender('main', '@club.example');
      const post = await newPost('cy@club.example', 'Club news');
      const [cy, di] = [await signedIn('cy@club.example'), await signedIn('di@club.example')];
      expect([(await cy.get(post.path)).status, (await di.get(post.path)).status]).toEqual([200, 404]);
    });

    it('shows link and code in no subject, preview, log, row, download or post', async () => {
      const address = await newSender();
      const { link, code, parsed, raw } = await ask(browser(), address);
      const secrets = new RegExp(`${link.slice(-32)}|${code}`);
      expect(parsed.subject + parsed.text.slice(0, 250)).not.toMatch(secrets);
      expect(parsed.replyTo).toBeUndefined();
      const text = `Look:\n\n${link}\n\nand MR-${code} too`;
      const pasted = await site.api.post(
        '/blogs/main/mails',
        await mail({ from: address, subject: 'Pasted', text, textEncoding: 'base64' }),
      );
      await site.awaitPost('Pasted');
      const reply = await mail({
        from: address,
        subject: `Re: ${parsed.subject}`,
        inReplyTo: parsed.messageId,
        text: parsed.text,
      });
      const replied = await site.api.post('/blogs/main/mails', reply);
      expect((await site.api.call('POST', '/blogs/main/mails', raw)).status).toBeGreaterThanOrEqual(400);
      await expect.poll(async () => (await site.api.get(`/mails/${replied.id}`)).state).toMatch(/done|refused/);
      expect(await query('SELECT FROM posts WHERE mail_id = $1', replied.id)).toEqual([]);
      for (const { id } of [pasted, replied]) {
        const shown = (await simpleParser(await site.api.get(`/mails/${id}/raw`))).text;
        expect(shown).toContain('MR-xxxxxxxx');
        expect(shown).not.toMatch(secrets);
      }
      for (const { tablename } of await query(`SELECT tablename FROM pg_tables WHERE schemaname = current_schema()`)) {
        expect(JSON.stringify(await query(`SELECT * FROM ${tablename}`)), tablename).not.toMatch(secrets);
      }
      expect(site.output()).not.toMatch(secrets);
    });

    it('returns to the page that was asked for, and to no other site', async () => {
      for (const [next, location] of [
        ['/blogs/main/you', '/-/blogs/main/you'],
        ['/../../elsewhere.example', '/-/'],
      ]) {
        const visitor = browser();
        const asking = { post: (path, form) => visitor.post(path, { ...form, next }) };
        expect((await visitor.post((await ask(asking, await newSender())).link)).headers.location).toBe(location);
      }
    });
  });

  it('lists sessions, and ends one, all of a person’s, or those past their time', async () => {
    const address = await newSender();
    const [one, two, three] = [await signedIn(address), await signedIn(address), await signedIn(address)];
    const [third, second] = await site.api.items(`/sessions?address=${address}`);
    await site.api.delete(`/sessions/${third.id}`);
    const stranger = await signedIn(await newSender());
    expect((await stranger.post(`/-/blogs/main/you/sessions/${second.id}/end`)).status).toBe(404);
    expect([await isIn(one), await isIn(two), await isIn(three)]).toEqual([true, true, false]);
    expect((await one.submit(`/-/blogs/main/you/sessions/${second.id}/end`)).text).toContain(
      'That device is signed out.',
    );
    expect((await one.get('/-/blogs/main/you')).text).not.toContain('That device is signed out.');
    const [four, unused] = [await signedIn(address), await ask(browser(), address)];
    await one.post('/-/sign-out-everywhere');
    expect([await isIn(two), await isIn(four), (await two.get(unused.link)).status]).toEqual([false, false, 410]);

    await query(`UPDATE sessions SET expires_at = now()`);
    await query(`UPDATE sign_ins SET expires_at = now(), created_at = now() - interval '2 days'`);
    await site.api.post('/housekeeping');
    expect(await query('SELECT FROM sessions UNION ALL SELECT FROM sign_ins')).toEqual([]);
  });

  describe('the review page', () => {
    it('opens for its author with the session’s CSRF token, and without the blog’s own CSS', async () => {
      const address = await newSender();
      const post = await newPost(address, 'Signed in');
      await site.api.patch('/blogs/main', { customCss: '.planted{color:red}' });
      const [author, other] = [await signedIn(address), await signedIn(await newSender())];
      const { text } = await author.get(post.path);
      expect(text).toContain('name="csrf"');
      expect(text).toContain('href="/-/blogs/main/posts"');
      expect(text).not.toContain('.planted');
      const photo = /src="(\/-\/[^"]+)"/.exec(text)[1];
      for (const path of [post.path, `${post.path}/edit`, photo]) {
        expect([(await author.get(path)).status, (await other.get(path)).status], path).toEqual([200, 404]);
      }
      expect((await other.post(post.path, publishing(post))).status).toBe(404);
      expect((await author.post(post.path, { ...publishing(post), csrf: '' })).status).toBe(403);
      await author.post(post.path, publishing(post));
      await site.awaitPost('Signed in', 'published');
      expect(await lastDecision()).toMatchObject({ who: address, role: 'author', how: 'session' });
    });

    it('leads from a notice and its link to signing in, and gives no session', async () => {
      await newPost(await newSender(), 'By link');
      const visitor = browser();
      const page = await visitor.get((await site.awaitNotice('By link')).link);
      expect(page.text).toContain('/-/sign-in"');
      expect(page.headers['set-cookie']).toBeUndefined();
      expect((await visitor.get('/')).text).toContain(`${site.webUrl}/-/sign-in"`);
    });

    it('lets the owner release a held post, and no other blog’s owner see it', async () => {
      const post = await newPost(await newSender(), 'Held');
      await query(`UPDATE posts SET state = 'held' WHERE id = $1`, post.id);
      await site.api.patch('/blogs/main', { ownerAddress: 'owner@example.org' });
      await site.api.patch('/blogs/other', { ownerAddress: 'rival@example.org' });
      const rival = await signedIn('rival@example.org');
      expect((await rival.get(post.path.replace('main', 'other'))).status).toBe(404);
      const owner = await signedIn('owner@example.org');
      expect((await owner.get(post.path)).text).not.toContain('value="publish"');
      expect((await owner.submit(post.path, { action: 'renew' })).text).toContain('has not asked to publish');
      await site.awaitPost('Held', 'pending');
      const trail = { action: 'reopen', who: 'owner@example.org', role: 'operator', how: 'session' };
      expect(await lastDecision()).toMatchObject(trail);
    });

    it('shows a moderator no draft that its author has not sent to them', async () => {
      const post = await newPost(await newSender(), 'Not yet');
      const { id } = await site.api.post('/blogs/main/moderators', { address: 'mod@example.org' });
      const [photo] = await site.api.items(`/photos?post=${post.id}`);
      const moderator = await signedIn('mod@example.org');
      expect((await moderator.get(post.path)).status).toBe(404);
      expect((await moderator.get(`${post.path}/media/${photo.id}/${photo.media.renditions[0].name}`)).status).toBe(
        404,
      );
      await site.api.delete(`/blogs/main/moderators/${id}`);
    });
  });

  describe('by a link that an admin token made', () => {
    const withToken = async (scope) => {
      const minted = await site.api.post('/tokens', { name: 'Helper', ...scope });
      return { ...minted, api: adminApi(site.adminUrl, minted.token) };
    };

    it('leads to a post, acts under the token’s name, stays in one blog, and ends with the token', async () => {
      const post = await newPost(await newSender(), 'For a token');
      const { api, id, who } = await withToken({});
      const visitor = await byLink(api, { post: post.id });
      expect(visitor.page.text).toContain('For a token');
      expect(await isIn(visitor, 'other')).toBe(false);
      await visitor.post(post.path, publishing(post));
      expect(await lastDecision()).toMatchObject({ who, action: 'publish' });
      const unused = await api.post('/sign-in-links', {});
      await site.api.delete(`/tokens/${id}`);
      expect([await isIn(visitor), (await visitor.post(unused.url)).status]).toEqual([false, 410]);
    });

    it('stays read-only, and within the token’s blog even as a person who has others', async () => {
      const address = await newSender('other', await newSender('main'));
      const post = await newPost(address, 'Only to read');
      const reader = await byLink((await withToken({ readOnly: true })).api, { post: post.id, address });
      expect(reader.page.text).toContain('Only to read');
      expect((await reader.post(post.path, publishing(post))).status).toBe(403);
      const { api } = await withToken({ blog: 'other' });
      const limited = await byLink(api, { address });
      expect([await isIn(limited, 'other'), await isIn(limited, 'main')]).toEqual([true, false]);
      for (const body of [{ post: post.id }, { address: 'ana@example.org' }]) {
        expect((await api.call('POST', '/sign-in-links', body)).status).toBe(404);
      }
      const own = await signedIn(address);
      await limited.post('/-/sign-out-everywhere');
      expect(await isIn(own)).toBe(true);
    });

    it('is printed by a command and not into a log, ends with a replaced token, and never lies in the outbox', async () => {
      expect(site.output()).not.toMatch(/\/-\/sign-in\/mr/);
      const [operator, person] = [browser(), await signedIn(await newSender())];
      await operator.submit((await site.command(['sign-in'])).stdout.trim());
      expect(await isIn(operator)).toBe(true);

      await site.stop();
      const token = 'another-admin-token-of-the-tests';
      await site.start({ MAILROLL_ADMIN_TOKEN: token, SMTP_URL: undefined, npm_lifecycle_event: 'start' });
      expect([await isIn(operator), await isIn(person)]).toEqual([false, true]);
      await operator.submit(await vi.waitUntil(() => /http\S+\/-\/sign-in\/\w+/.exec(site.output())?.[0], 20_000));
      expect(await isIn(operator)).toBe(true);

      expect((await browser().submit('/-/sign-in', { address: 'ana@example.org' })).text).toContain('cannot send mail');
      const notices = () => adminApi(site.adminUrl, token).items('/notices?recipient=ana@example.org');
      await expect.poll(notices).toMatchObject([{ kind: 'sign-in', outcome: 'skipped' }]);
    });
  });
});
