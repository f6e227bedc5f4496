import { readFileSync } from 'node:fs';
import JSZip from 'jszip';
import { simpleParser } from 'mailparser';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { adminApi } from '#test/admin-api';
import { bounceOf, replyTo } from '#test/answers';
import { everyBlob, everyRow } from '#test/everything-stored';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { picture } from '#test/pictures';
import { sql } from '#test/sql';

const [ZELDA, AT_WORK, BEN] = ['zelda@example.net', 'zq@work.example.com', 'ben@example.com'];
/** Her addresses, her name and her words. */
const HER = /(?<!gri)zelda|zq@work|quokka|Привет/i;
const SLOWLY = { timeout: 60_000, interval: 100 };

/** Release 0.1.0 read its subject as KOI8-R, and gave it this hash. */
const OLD_MAIL = Buffer.from(
  'From: ana@example.org\nMessage-ID: <1@example.org>\nSubject: \xf0\xd2\xc9\xd7\xc5\xd4 \xc9\xda \xed\xcf\xd3\xcb\xd7\xd9\n\nHello',
  'latin1',
);
const OLD_HASH = '7e6137f2b089ef69b1638aabe419ac7e6d1b01cd6ef8e7fac534691c0b7aace5';

needs('postgres')('a person who asks for her data, and to be forgotten', () => {
  let site: Installation;
  let api, photo, herMail, bensPost;
  const query = (text: string, values: unknown[] = []) => sql(site.env.DATABASE_URL, text, values);
  const hand = async (slug: string, raw) => api.post(`/blogs/${slug}/mails`, await raw);
  const noticeTo = (address: string, title: string) =>
    site.awaitNotice(title, ({ envelope }) => envelope.to[0].toLowerCase() === address);
  const busy = ['mails', 'photos', 'notices', 'publications'].map(
    (table) => `SELECT FROM ${table} WHERE state = 'working' OR due_at <= now()`,
  );
  const settled = () => vi.waitUntil(async () => (await query(busy.join(' UNION ALL '))).length === 0, SLOWLY);

  async function placesThatNameHer(): Promise<string[]> {
    const places = (await everyRow(site)).filter(([, row]) => HER.test(row)).map(([table, row]) => `${table} ${row}`);
    for (const [key, bytes] of everyBlob(site)) {
      const { text } = await simpleParser(bytes);
      if (HER.test(`${bytes} ${text}`) || bytes.equals(photo)) places.push(`blob ${key} ${bytes.subarray(0, 300)}`);
    }
    return places;
  }

  beforeAll(async () => {
    site = await startInstallation('postgres', {
      MAILROLL_SWEEP_SECONDS: '1',
      MAILROLL_POST_MAIL_SECONDS: '0',
      MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1',
    });
    ({ api } = site);
    photo = await picture({ width: 321, height: 123 });
    for (const slug of ['writes', 'reads', 'runs', 'left'])
      await api.post('/blogs', { slug, title: slug, comments: true });

    const sender = await api.post('/blogs/writes/senders', { addresses: [ZELDA, AT_WORK], name: 'Zelda Quokka' });
    await api.post(`/blogs/writes/senders/${sender.id}/devices`, { name: 'Quokka’s inReach', noticeAddress: ZELDA });
    await api.post('/blogs/writes/senders', { address: 'grizelda@example.net' });
    await api.post('/blogs/writes/moderators', { address: BEN });
    await query(
      `INSERT INTO sessions (id, hash, expires_at, user_agent, address)
       SELECT gen_random_uuid(), address, now() + '9 days', '', address FROM unnest($1::text[]) address`,
      [[ZELDA, AT_WORK]],
    );
    herMail = await mail({
      from: `Zelda Quokka <${ZELDA}>`,
      subject: 'Quokka island',
      text: 'A quokka.',
      photos: [photo],
    });
    await hand('writes', herMail);
    await hand('writes', replyTo(await noticeTo(ZELDA, 'Quokka island'), 'publish'));
    await hand('writes', replyTo(await noticeTo(BEN, 'Quokka island'), 'publish', { textEncoding: 'base64' }));
    await site.awaitPost('Quokka island', 'published');
    await hand('writes', mail({ from: 'ZQ+phone@work.example.com', subject: 'Quokka draft', text: 'Soon.' }));
    await hand('writes', bounceOf(await noticeTo(AT_WORK, 'Quokka draft')));
    await hand(
      'writes',
      mail({ from: ZELDA, subject: 'Quokka away', text: 'Back soon.', headers: { 'Auto-Submitted': 'auto-replied' } }),
    );
    await hand('writes', mail({ from: 'grizelda@example.net', subject: 'A namesake', text: 'Mine.' }));

    await api.post('/blogs/reads/senders', { address: BEN });
    await api.post('/blogs/reads/subscribers', {
      address: 'zelda+news@example.net',
      name: 'Zelda',
      frequency: 'each',
      confirmed: true,
    });
    await hand('reads', mail({ from: BEN, subject: 'Harbour', text: 'Boats.' }));
    bensPost = await site.awaitPost('Harbour');
    await api.post(`/posts/${bensPost.id}/publish`);
    await hand('reads', replyTo(await noticeTo('zelda+news@example.net', 'Harbour'), 'I saw a quokka there.'));
    await vi.waitUntil(async () => (await api.items('/comments')).length === 1, SLOWLY);

    await api.patch('/blogs/runs', { ownerAddress: ZELDA, moderation: 'instead' });
    await api.post('/blogs/runs/moderators', { address: ZELDA, name: 'Zelda Quokka' });
    await api.post('/blogs/runs/senders', { address: BEN });
    await api.post('/tokens', { name: `For ${ZELDA}` });
    await hand('runs', mail({ from: BEN, subject: 'Regatta', text: 'Sails.' }));
    await hand('runs', replyTo(await noticeTo(ZELDA, 'Regatta'), 'publish'));
    await site.awaitPost('Regatta', 'published');
    await api.post('/sign-in-links', { blog: 'runs', address: ZELDA });
    const mailbox = await api.post('/blogs/runs/mailboxes', {
      url: `imap://runs:a-password@127.0.0.1:${site.ports.web}`,
    });
    await api.post(`/mailboxes/${mailbox.id}/pause`);
    await query(
      `INSERT INTO turned_away (id, blog_id, mailbox_id, ref, head_hash, sender, subject, reason)
       VALUES ($1, $2, $1, '1', 'h', $3, 'Quokka', $3 || ' is not an allowed sender.')`,
      [mailbox.id, mailbox.blogId, 'Zelda@example.net'],
    );

    const former = await api.post('/blogs/left/senders', { address: ZELDA, name: 'Zelda Quokka' });
    await hand('left', mail({ from: ZELDA, subject: 'Quokka of old', text: 'Gone.', photos: [photo] }));
    await api.delete(`/posts/${(await site.awaitPost('Quokka of old')).id}`);
    await settled();
    await api.post('/blogs/left/suspend');
    await hand('left', mail({ from: ZELDA, subject: 'Quokka that waits', text: 'Unread.' }));
    await api.delete(`/blogs/left/senders/${former.id}`);
  }, 120_000);
  afterAll(() => site?.destroy());

  it('gets an archive of what every blog holds of hers, and of nobody else’s', async () => {
    expect(await site.command(['people', 'export', ZELDA, 'her.zip', '--whole-sender'])).toMatchObject({ code: 0 });
    const zip = await JSZip.loadAsync(readFileSync(`${site.folder}/her.zip`), { checkCRC32: true });
    const json = async (path: string) => JSON.parse(await zip.file(path).async('string'));
    expect((await json('person.json')).blogs.map(({ blog }) => blog)).toEqual(['left', 'reads', 'runs', 'writes']);
    expect(await json('writes/posts.json')).toMatchObject([{ title: 'Quokka island' }, { title: 'Quokka draft' }]);
    expect(await json('writes/sessions.json')).toMatchObject([{ address: ZELDA }]);
    expect(await json('reads/comments.json')).toMatchObject([{ text: 'I saw a quokka there.' }]);
    expect(await json('runs/decisions.json')).toMatchObject([{ who: ZELDA, role: 'moderator' }]);
    expect(photo.equals(await zip.file(/1-photo-1\.jpg$/)[0].async('nodebuffer'))).toBe(true);
    const all = (await Promise.all(zip.file(/\.(json|eml)$/).map((file) => file.async('string')))).join();
    expect(all).toContain(herMail.toString());
    expect(all).not.toMatch(/grizelda|mr[a-z]_[0-9a-f]{22}/);
  });

  it('is erased by nobody but an operator who means it', async () => {
    const limited = adminApi(site.adminUrl, (await api.post('/tokens', { name: 'Club', blog: 'writes' })).token);
    for (const action of ['find', 'export', 'erase'])
      expect((await limited.call('POST', `/people/${action}`, { address: ZELDA })).status).toBe(403);
    for (const address of ['@example.net', 'zelda', 'no.reply.inreach@garmin.com'])
      expect((await api.call('POST', '/people/erase', { address })).status, address).toBe(400);
    expect((await api.call('POST', '/people/erase', { address: 'ana@example.org' })).body.detail).toContain(
      'MAILROLL_SENDERS',
    );
    expect(await site.command(['people', 'erase', ZELDA])).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/posts 1[^]*also for zq@work.example.com.*--whole-sender/),
    });
  });

  it('is erased from one blog, and stays in the others', async () => {
    const erased = await api.post('/people/erase', { address: ZELDA, blog: 'reads' });
    expect(erased).toMatchObject({ filesRemoved: true, blogs: [{ rows: { subscribers: 1, comments: 1 } }] });
    expect((await api.post('/people/find', { address: ZELDA })).blogs.map(({ blog }) => blog)).toEqual([
      'left',
      'runs',
      'writes',
    ]);
  });

  it('is in no table and no blob once she is erased from all, and the others’ work stays', async () => {
    const before = new Set((await placesThatNameHer()).map((place) => place.split(' ')[0]));
    expect([...before]).toEqual(
      expect.arrayContaining(
        'blob mails notices revisions decisions audit_entries turned_away sign_ins tokens'.split(' '),
      ),
    );
    const { blogs } = await api.post('/people/erase', { address: ZELDA, wholeSender: true });
    expect(await placesThatNameHer()).toEqual([]);
    expect(blogs.map(({ left }) => left)).toEqual([{}, {}, {}]);
    expect((await api.items('/posts')).map(({ title }) => title)).toEqual(['Regatta', 'Harbour', 'A namesake']);
    expect(await (await fetch(`${site.webUrl}/writes/feed.xml`)).text()).not.toMatch(HER);
    for (const path of ['/mails', '/notices', '/traces', '/decisions'])
      expect(JSON.stringify(await api.get(path))).not.toMatch(HER);
    expect((await api.call('GET', `/mails/${bensPost.mailId}/raw`)).status).toBe(200);
  });

  it('makes no second post with an old mail if she comes back, also with one that 0.1.0 stored', async () => {
    await api.post('/blogs/writes/senders', { addresses: [ZELDA, 'ana@example.org'] });
    await query(
      `INSERT INTO mails (id, blog_id, state, due_at, source, via, kind, sender, subject, message_id, hash, bytes)
       SELECT id, id, 'done', NULL, 'test', 'api', 'post', 'ana@example.org', 'Привет из Москвы', $2, $1, 1 FROM blogs WHERE slug = 'writes'`,
      [OLD_HASH, '<1@example.org>'],
    );
    expect((await hand('writes', OLD_MAIL)).duplicate).toBe(true);
    await api.post('/people/erase', { address: 'ana@example.org', blog: 'writes' });
    await api.post('/blogs/writes/senders', { address: 'ana@example.org' });
    for (const raw of [herMail, OLD_MAIL]) expect((await hand('writes', raw)).duplicate).toBe(true);
    expect((await hand('writes', Buffer.concat([OLD_MAIL, Buffer.from(' again')]))).duplicate).toBe(false);
  });

  it('leaves those who share her entry their posts and every byte of their mail, and says which mail names her', async () => {
    const [MIA, TOM] = ['mia@club.example', 'tom@example.net'];
    await api.post('/blogs', { slug: 'club', title: 'Club' });
    const entry = await api.post('/blogs/club/senders', { addresses: [MIA, TOM, '@club.example'] });
    await hand('club', mail({ from: MIA, subject: 'Sunday', text: 'Hers.' }));
    await noticeTo(MIA, 'Sunday');
    const kept = new Map<string, Buffer>();
    async function handAndKeep(raw: Buffer): Promise<string> {
      const { id } = await hand('club', raw);
      kept.set(id, raw);
      return id;
    }
    const post = await handAndKeep(await mail({ from: TOM, cc: MIA, subject: 'Sunday', text: 'His.' }));
    await handAndKeep(await mail({ from: 'uma@club.example', subject: 'Monday', text: 'Uma’s.' }));
    const notice = await noticeTo(TOM, 'Sunday');
    await handAndKeep(await replyTo(notice, 'Is it good?'));
    const reply = await handAndKeep(await replyTo(notice, 'publish', { cc: MIA }));
    await settled();

    expect((await api.post('/people/find', { address: MIA, wholeSender: true })).blogs).toMatchObject([
      { addresses: [MIA, TOM], otherAddresses: ['@club.example'], rows: { posts: 2 } },
    ]);
    const tokens = [
      await api.post('/tokens', { name: MIA, blog: 'club' }),
      await api.post('/tokens', { name: `For ${MIA}` }),
    ];
    const settings = {
      url: `http://127.0.0.1:${site.ports.web}/`,
      secret: `whsec_${Buffer.alloc(32, 1).toString('base64')}`,
    };
    const target = await api.post('/blogs/club/targets', { kind: 'webhook', settings });
    await api.post(`/blogs/club/targets/${target.id}/pause`);
    await query(
      `INSERT INTO deliveries (id, source, state, due_at, blog_id, target_id, post_id, post_slug, post_date, wanted_revision_id, may_be_there)
       SELECT id, 'test', 'done', NULL, blog_id, $1, id, 'sunday', now(), latest_revision_id, true FROM posts WHERE author = $2`,
      [target.id, MIA],
    );
    const { stdout } = await site.command(['people', 'erase', MIA, '--yes']);
    expect(stdout).toContain(`are revoked: ${tokens.map(({ id }) => id).join(', ')}.`);
    for (const { token } of tokens)
      expect((await adminApi(site.adminUrl, token).call('GET', '/posts')).status).toBe(401);
    expect(stdout).toContain(`have yet to remove what they show of theirs: ${target.id}.`);
    expect(stdout).toContain(`stored mails of others: ${post}, ${reply}.`);
    expect(stdout).toContain(`also for @club.example, ${TOM}`);
    expect((await api.items('/posts?blog=club')).map(({ author }) => author).toSorted()).toEqual([
      TOM,
      'uma@club.example',
    ]);
    expect(await api.items('/blogs/club/senders')).toMatchObject([{ addresses: ['@club.example', TOM] }]);
    const blobs = everyBlob(site);
    for (const [id, raw] of kept) {
      const [{ subject, raw_key: key }] = await query('SELECT subject, raw_key FROM mails WHERE id = $1', [id]);
      expect([subject, String(blobs.get(key))]).toEqual([expect.stringMatching(/day/), String(raw)]);
    }

    await api.patch(`/blogs/club/senders/${entry.id}`, { addresses: [TOM] });
    expect((await api.post('/people/erase', { address: TOM })).blogs).toMatchObject([
      { otherAddresses: ['uma@club.example'], mailsLeft: [] },
    ]);
    expect(await api.items('/posts?blog=club')).toMatchObject([{ title: 'Monday' }]);
    expect(await api.items('/blogs/club/senders')).toEqual([]);
  });

  it('keeps the mail of others’ devices, though she was given the address that they all write from', async () => {
    const shared = 'no.reply.inreach@garmin.com';
    await api.post('/blogs/reads/senders', { addresses: ['hiker@example.org', shared] });
    await query('UPDATE mails SET from_device = true, sender = $2 WHERE id = $1', [bensPost.mailId, shared]);
    await api.post('/people/erase', { address: 'hiker@example.org' });
    expect((await api.call('GET', `/mails/${bensPost.mailId}/raw`)).status).toBe(200);
    expect(await api.items('/blogs/reads/senders')).toHaveLength(1);
  });

  it('keeps the posts of a device whose notices she got, and files until a backup is over', async () => {
    await api.post('/blogs/runs/senders', { address: 'home@example.org' });
    const { id } = await hand('runs', mail({ from: 'home@example.org', subject: 'At home', text: 'Hello.' }));
    await site.awaitPost('At home');
    const [{ raw_key: key }] = await query('SELECT raw_key FROM mails WHERE id = $1', [id]);
    await query(`UPDATE mails SET from_device = true, address_on_record = 'home@example.org' WHERE id = $1`, [
      bensPost.mailId,
    ]);
    await query(`UPDATE posts SET author = 'home@example.org' WHERE id = $1`, [bensPost.id]);
    await query(`UPDATE installation SET backup_until = now() + '1 hour'`);

    const erased = await api.post('/people/erase', { address: 'home@example.org' });
    expect(erased).toMatchObject({
      filesRemoved: false,
      blogs: [{ blog: 'reads', left: { posts: 1 } }, { rows: { posts: 1 } }],
    });
    expect(everyBlob(site).has(key)).toBe(true);
    await query('UPDATE installation SET backup_until = NULL');
    await vi.waitFor(() => expect(everyBlob(site).has(key)).toBe(false), SLOWLY);
  });
});
