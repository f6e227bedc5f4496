import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';
import { NoticeRepository } from '#libs/notices';
import { openQueues } from '#libs/work';
import { bounceOf } from '#test/answers';
import { needs } from '#test/needs';
import { type Readers, startReaders } from '#test/readers';
import type { SunkMail } from '#test/smtp-sink';

const refusal = (responseCode: number, words: string) => () => {
  throw Object.assign(new Error(words), { responseCode });
};

needs('postgres')('a digest', () => {
  let site: Readers;
  beforeAll(async () => void (site = await startReaders()));
  afterAll(() => site?.close());
  afterEach(() => {
    site.hooks.onMail = undefined;
    site.sink.failWith(null);
  });

  /** Keeps the first mail that comes waiting for its answer. */
  function stall() {
    const stalled: { release?: () => void } = {};
    site.hooks.onMail = () => stalled.release ?? new Promise<void>((resolve) => (stalled.release = resolve));
    return () => vi.waitUntil(() => stalled.release, { timeout: 60_000 });
  }

  it('has the new posts as HTML and text, with their photos and the blog’s dates, and no way into the blog', async () => {
    const blog = await site.newBlog({ timeZone: 'Pacific/Auckland' });
    await blog.publish({ title: 'Before' });
    await blog.add('bea@example.org');
    const photos = [{ ...(await site.photo()), caption: 'At <dawn>' }, await site.photo(480, 640)];
    await blog.publish({ title: 'Nets & <b>', text: 'Mending nets.', photos, date: '2026-03-01T20:00:00Z' });
    const [{ parsed, raw }] = (await blog.after()) as [SunkMail];
    expect(parsed.subject).toBe('Harbour days: Nets & <b>');
    for (const part of [parsed.text, parsed.html]) {
      for (const words of ['2 March 2026', 'Mending nets.', `${site.origin}/${blog.slug}/posts/nets-b-/`]) {
        expect(part).toContain(words);
      }
      expect(part).not.toMatch(/Before|trimmed|ana@/);
    }
    expect(parsed.html).not.toMatch(/<b>|<dawn>|src="http/);
    expect(parsed.attachments.map(({ cid }) => String(parsed.html).includes(`cid:${cid}`))).toEqual([true, true]);
    expect(raw.toString()).not.toMatch(/^Reply-To|post-[0-9a-f]{32}/m);
    expect(await blog.after()).toEqual([]);
  });

  it('marks a video, enlarges no small picture, and paints a ground behind a drawing', async () => {
    const blog = await site.newBlog();
    await blog.add('cy@example.org');
    const [small, video] = [await site.photo(64, 43), await site.photo()];
    small.media.renditions.shift();
    video.media.renditions.push({ ...video.media.renditions[1], name: '640-aaaa.mp4', type: 'video/mp4' });
    video.media.placeholder = 'data:,';
    await blog.publish({ title: 'Odd ones', photos: [small, video] });
    const [{ parsed }] = (await blog.after()) as [SunkMail];
    const [first, second] = String(parsed.html).split('<img').slice(1);
    expect(first).toMatch(/max-width:64px[^>]*background-color:#858585/);
    expect([first, second].map((cell) => cell!.includes('&#9654;'))).toEqual([false, true]);
    expect(second).not.toContain('linear-gradient');
    expect(parsed.text).toContain('[Video]');
  });

  it('is not sent for a page, and leaves one out', async () => {
    const blog = await site.newBlog();
    await blog.add('bea@example.org');
    await blog.publish({ title: 'About us', isPage: true });
    await blog.after();
    expect(await site.sql(`SELECT FROM notices WHERE blog_id = $1 AND kind = 'digest'`, [blog.id])).toEqual([]);
    await blog.publish({ title: 'Contact', isPage: true });
    await blog.publish({ title: 'Nets' });
    const [{ parsed }] = (await blog.after()) as [SunkMail];
    expect([parsed.subject, /About us|Contact/.test(parsed.text!)]).toEqual(['Harbour days: Nets', false]);
  });

  it('leaves at eight on the blog’s clock, each day or on Monday', async () => {
    const blog = await site.newBlog({ timeZone: 'Asia/Kolkata', language: 'de' });
    await Promise.all([blog.add('daily@example.org', 'daily'), blog.add('weekly@example.org', 'weekly')]);
    await blog.publish({ title: 'Saturday' });
    await site.sql(`UPDATE subscribers SET covered_until = '2024-06-01T09:00Z' WHERE blog_id = $1`, [blog.id]);
    await site.sql(`UPDATE posts SET published_at = '2024-06-01T10:00Z' WHERE blog_id = $1`, [blog.id]);
    const at = (time: string) => site.mailsOf(() => site.clock.queueDue(new Date(time)));
    expect(await at('2024-06-02T02:29Z')).toEqual([]);
    expect(await at('2024-06-02T02:32Z')).toMatchObject([{ envelope: { to: ['daily@example.org'] } }]);
    const [weekly, ...others] = await at('2024-06-03T02:32Z');
    expect([weekly!.envelope.to, others]).toEqual([['weekly@example.org'], []]);
    expect(weekly!.parsed.html).toMatch(/<html lang="de" dir="ltr">.*Zum Beitrag/s);
  });

  it('shows twelve posts and counts the rest, and never repeats one that was edited', async () => {
    const blog = await site.newBlog();
    await blog.add('bea@example.org');
    const posts = [];
    for (let n = 0; n < 14; n++) posts.push(await blog.publish({ title: `Post ${n}` }));
    const [{ parsed }] = (await blog.after()) as [SunkMail];
    expect(parsed.text!.match(/^\* Post/gm)).toHaveLength(12);
    expect(parsed.text).toContain('More on the blog (+2)');
    await site.show(posts[0]!.id, await site.revise(posts[0]!.id, { title: 'Edited' }));
    expect(await blog.after()).toEqual([]);
  });

  it('reads what is published as it leaves, and holds up no author’s notice', async () => {
    const blog = await site.newBlog();
    const readers = [];
    for (const name of ['a', 'b', 'c', 'd', 'e']) readers.push(await blog.add(`${name}@example.org`));
    const [kept, regretted] = [await blog.publish({ title: 'Kept' }), await blog.publish({ title: 'Regretted' })];
    const stalled = stall();
    const leaving = blog.after();
    const release = await stalled();

    const details = { troubles: [] };
    const notice = { kind: 'trouble', blogId: blog.id, recipient: 'ana@example.org', details } as const;
    await site.notifier.get(NoticeRepository).add(notice, { source: 'test', priority: 1000, traceId: null });
    await site.sink.waitFor(({ envelope }) => envelope.to[0] === 'ana@example.org');

    await site.revise(kept.id, { title: 'Unapproved' });
    await site.sql(`UPDATE posts SET state = 'unpublished', published_revision_id = NULL WHERE id = $1`, [
      regretted.id,
    ]);
    const [waiting] = await site.sql(`SELECT * FROM notices WHERE state = 'waiting' AND kind = 'digest'`);
    await site.api.post(`/subscribers/${waiting!.subscriberId}/unsubscribe`);
    release();
    const [, , ...later] = await leaving;
    expect(later.map(({ parsed }) => parsed.subject)).toEqual(Array(3).fill('Harbour days: Kept'));
  });

  it('keeps its Message-ID when it is sent again, and a passing failure ends nothing', async () => {
    const blog = await site.newBlog();
    await blog.add('again@example.org');
    await blog.publish({ title: 'Fog' });
    let firstId: string | undefined;
    site.hooks.onMail = ({ parsed }) => firstId ?? ((firstId = parsed.messageId), refusal(451, 'Try later')());
    await blog.after();
    const { parsed } = await site.sink.waitFor(({ envelope }) => envelope.to[0] === 'again@example.org');
    expect(parsed.messageId).toBe(firstId);
    expect(await blog.subscribers()).toMatchObject([{ state: 'active' }]);
  });

  it('ends the subscription when the server refuses the address, but not when it refuses us', async () => {
    const blog = await site.newBlog();
    await blog.add('gone@example.org');
    site.hooks.onMail = refusal(550, '5.7.26 Unauthenticated mail is not accepted');
    await blog.publish({ title: 'Rain' }).then(() => blog.after());
    expect(await site.api.items(`/notices?blog=${blog.slug}`)).toMatchObject([{ outcome: 'failed' }]);
    expect(await blog.subscribers()).toMatchObject([{ state: 'active' }]);
    site.sink.failWith(550);
    await blog.publish({ title: 'Hail' }).then(() => blog.after());
    expect(await blog.subscribers()).toMatchObject([{ state: 'bounced', bounce: expect.stringContaining('550') }]);
  });

  it('ends the subscription when a report comes back, but not for a delay', async () => {
    const blog = await site.newBlog();
    const { id } = await blog.add('moved@example.org');
    await blog.publish({ title: 'Snow' });
    const [digest] = await blog.after();
    const report = (action: string) =>
      site.mailsOf(() => site.api.post('/blogs/main/mails', bounceOf(digest!, action)));
    await report('delayed');
    expect(await blog.subscribers()).toMatchObject([{ state: 'active' }]);
    await report('failed');
    expect(await blog.subscribers()).toMatchObject([{ state: 'bounced', bounce: expect.stringContaining('5.1.1') }]);
    await blog.publish({ title: 'Ice' });
    expect(await blog.after()).toEqual([]);
    expect(await site.api.post(`/subscribers/${id}/resume`)).toMatchObject({ state: 'active', bounce: null });
  });

  it('is sent once by several notifiers', async () => {
    const others = [];
    for (let n = 0; n < 2; n++) others.push(await site.addNotifier(await openQueues(site.settings)));
    const blog = await site.newBlog();
    const addresses = Array.from({ length: 30 }, (_, n) => `reader-${n + 10}@example.org`);
    await Promise.all(addresses.map((address) => blog.add(address)));
    await blog.publish({ title: 'Regatta' });
    await blog.age(1);
    const clocks = [site.clock, ...others];
    const mails = await site.mailsOf(() => Promise.all(clocks.map((clock) => clock.queueDue(new Date()))));
    expect(mails.map(({ envelope }) => envelope.to[0]).sort()).toEqual(addresses);
  });
});

needs('postgres')('the limits on mail to readers', () => {
  let site: Readers;
  beforeAll(async () => void (site = await startReaders({ MAILROLL_DIGEST_LIMIT: '2', MAILROLL_SIGNUP_LIMIT: '1' })));
  afterAll(() => site?.close());

  it('delay digests, let a confirmation pass them, and refuse one confirmation too many', async () => {
    const blog = await site.newBlog();
    for (const name of ['a', 'b', 'c']) await blog.add(`${name}@example.org`);
    await blog.publish({ title: 'Tide' });
    expect(await blog.after()).toHaveLength(2);
    expect(await site.api.items('/notices?state=waiting')).toHaveLength(1);
    expect(await site.mailsOf(() => blog.ask('d@example.org'))).toHaveLength(1);
    expect((await blog.ask('e@example.org')).status).toBe(429);
  });
});
