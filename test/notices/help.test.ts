import { afterAll, beforeAll, expect, it } from 'vitest';
import { replyTo } from '#test/answers';
import { exchange } from '#test/blog';
import { visitorWith } from '#test/dashboard';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { type Desk, openDesk } from '#test/notice-desk';

needs('postgres')('an author who has lost their notice', () => {
  let desk: Desk;
  beforeAll(async () => {
    desk = await openDesk({ MAILROLL_SENDERS: 'ana@example.org,ben@example.org,cy@example.org' });
  });
  afterAll(() => desk?.close());

  const countPosts = async () => (await desk.sql('SELECT FROM posts')).length;
  const browser = () => visitorWith({ fetch: (path, headers, form) => exchange(desk.ports.web, path, headers, form) });
  const linkIn = ({ parsed }) => /http\S+\/-\/sign-in\/\w+/.exec(parsed.text)[0];

  it('replies unpublish to their own mail, and gets the post’s link, which alone can do it', async () => {
    const { notice, row, state } = await desk.draft('Lisbon');
    await desk.hand(replyTo(notice, 'publish'));
    await desk.draft('Lisbon');
    const [posts, asking] = [
      await countPosts(),
      { subject: 'Re: Lisbon', inReplyTo: row.message_id, text: 'unpublish' },
    ];
    const { notices } = await desk.hand(mail(asking));
    expect([await state(), await countPosts(), notices.length]).toEqual(['published', posts, 1]);
    expect(notices[0].parsed.text).toContain('/review/mrl_');
    expect((await desk.hand(mail({ ...asking, from: 'ben@example.org' }))).notices[0].parsed.text).not.toContain(
      '/review/',
    );
    await desk.hand(replyTo(notices[0], 'unpublish'));
    expect(await state()).toBe('unpublished');
  });

  it('mails help, and gets a link that signs them in, in their language', async () => {
    await desk.draft('Porto');
    const posts = await countPosts();
    const { notices, row } = await desk.hand(mail({ subject: 'help', replyTo: 'eve@example.net' }));
    expect([await countPosts(), notices.map(({ envelope }) => envelope.to)]).toEqual([posts, [['ana@example.org']]]);
    expect(notices[0].parsed.replyTo).toBeUndefined();
    const ana = browser();
    expect((await ana.submit(linkIn(notices[0]))).text).toContain('Porto');
    expect((await ana.get('/-/blogs/main/mail')).text).toContain('It asked for help');
    await ana.post('/-/blogs/main/you', { name: 'Ana', language: 'de' });
    expect((await desk.hand(mail({ subject: 'Hilfe' }))).notices[0].parsed.headers.get('content-language')).toBe('de');

    await desk.api.post(`/mails/${row.id}/replay`);
    await desk.settle();
    expect(await countPosts()).toBe(posts + 1);
  });

  it('is signed in by the second of two taps, whose first answer the browser dropped, and nobody else is', async () => {
    const { url } = await desk.api.post('/sign-in-links', { address: 'ana@example.org' });
    const send = (cookie, form?) => exchange(desk.ports.web, url, { cookie }, form);
    const cookieOf = ({ headers }) => headers['set-cookie'][0].split(';')[0];
    const [own, other] = [cookieOf(await send('')), cookieOf(await send(''))];
    const taps = [await send(own, {}), await send(own, {})];
    const isIn = async (tap) =>
      (await exchange(desk.ports.web, '/-/blogs/main/you', { cookie: cookieOf(tap) })).status === 200;
    expect([await isIn(taps[0]), await isIn(taps[1]), (await send(other, {})).status]).toEqual([false, true, 410]);
    await desk.sql(`UPDATE sign_ins SET used_at = used_at - interval '1 minute'`);
    expect((await send(own, {})).status).toBe(410);
  });

  it('gets only so many answers that nobody opens', async () => {
    let answers = 0;
    for (let count = 0; count < 7; count++) {
      answers += (await desk.hand(mail({ from: 'cy@example.org', subject: `help${'!'.repeat(count)}` }))).notices
        .length;
    }
    expect(answers).toBe(5);
  });

  it('adds an address by its code, posts from it, and keeps it over a restart', async () => {
    const ben = browser();
    await ben.submit((await desk.api.post('/sign-in-links', { address: 'ben@example.org' })).url);
    const codeFor = async (address) => {
      await ben.post('/-/blogs/main/you/addresses', { address });
      await desk.settle();
      return desk.sink.mails.at(-1);
    };
    const confirm = (code) => ben.submit('/-/blogs/main/you/addresses/confirm', { code });
    const codeIn = ({ parsed }) => /MR-\d{8}/.exec(parsed.text)[0];

    const guessed = codeIn(await codeFor('guess@work.example'));
    for (let tries = 0; tries < 5; tries++) expect((await confirm('00000000')).status).toBe(400);
    expect((await confirm(guessed)).text).toContain('no longer works');
    expect((await confirm(codeIn(await codeFor('ana@example.org')))).status).toBe(409);

    const sent = await codeFor('Ben <ben@work.example>');
    expect([sent.envelope.to, /https?:/.test(sent.parsed.text)]).toEqual([['ben@work.example'], false]);
    expect((await desk.hand(mail({ from: 'ben@work.example', subject: 'Too early' }))).status).toBeGreaterThan(399);
    expect((await confirm(codeIn(sent))).text).toContain('You can now post from ben@work.example');
    expect((await confirm(codeIn(sent))).text).toContain('You can now post from ben@work.example');
    await desk.stop();
    await desk.start();
    const { post } = await desk.draft('From work', { from: 'ben@work.example' });
    const path = `/-/blogs/main/posts/${(await post()).id}`;
    expect((await ben.get('/-/blogs/main/posts')).text).toContain(path);
    await ben.post('/-/blogs/main/you/addresses/remove', { removed: 'ben@example.org' });
    expect((await ben.get(path)).status).toBe(200);
    await ben.post('/-/blogs/main/you/addresses/remove', { removed: 'ben@work.example' });
    expect((await ben.get(path)).status).toBe(404);

    await confirm(codeIn(await codeFor('ben@club.example')));
    const { id } = (await desk.api.items('/blogs/main/senders')).find(({ addresses }) => addresses.length === 2);
    const keep = (address) => desk.api.call('PATCH', `/blogs/main/senders/${id}`, { addresses: [address] });
    expect([(await keep('ben@club.example')).status, (await keep('ben@example.org')).status]).toEqual([409, 200]);
  });
});
