import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { newId } from '#libs/database';
import { message, PSEUDO_LANGUAGE, readMessage, storeMessage } from '#libs/i18n';
import { type Installation, startInstallation } from '#test/installation';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { operationsAt } from '#test/open-api';
import { picture } from '#test/pictures';
import { freePort } from '#test/ports';
import { sql } from '#test/sql';

const CODE =
  /\u2063|\[object Object\]|\b(reason|remark|cause|deferral|senderCheck|turnedAway|\w+(Reason|Refusal|Remark))\.[a-z]\w+/;

/** One of each kind: a part's, a trimmed text's, a remark, a photo's remark, its refusal, and the sender's check. */
const REASONS = [
  'The same file is in the mail twice.',
  'Footer of a phone or mail app',
  'Your mail links to Dropbox.',
  'It was cut short in transit',
  'This PNG file is damaged or incomplete',
  'The sender is not verified: the mail is not signed.',
];

needs('postgres')('reasons that one service stores and another shows', () => {
  let site: Installation;
  let notice;
  const query = (text, ...values) => sql(site.env.DATABASE_URL, text, values);
  const take = async (options) => site.api.post('/blogs/main/mails', await mail(options));

  const awaitRows = (text, count) => vi.waitFor(async () => expect(await query(text)).toHaveLength(count), 60_000);
  beforeAll(async () => {
    site = await startInstallation('postgres', { MAILROLL_TARGET_PRIVATE_HOSTS: '127.0.0.1' });
    const { api } = site;
    const blog = await api.patch('/blogs/main', { language: PSEUDO_LANGUAGE });
    const closed = `127.0.0.1:${await freePort()}`;
    const mailbox = await api.post('/blogs/main/mailboxes', { url: `imap://blog:a-password@${closed}` });
    const secret = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;
    await api.post('/blogs/main/targets', { kind: 'webhook', settings: { url: `http://${closed}`, secret } });
    await query(
      `INSERT INTO turned_away (id, blog_id, mailbox_id, ref, head_hash, sender, subject, reason)
       VALUES ($1, $2, $3, '1', 'h', 'eve@example.org', 'Offer', $4)`,
      newId(),
      blog.id,
      mailbox.id,
      storeMessage(message('turnedAway.stranger', { address: 'eve@example.org' })),
    );

    const [whole, cut, png] = await Promise.all([picture(), picture({ width: 1100 }), picture({ format: 'png' })]);
    const photos = [whole, whole, cut.subarray(0, cut.length * 0.7), Buffer.from(png).fill(7, 40)];
    await take({ subject: 'Lisbon', text: 'See https://dropbox.com/s/a\n\nSent from my iPhone', photos });
    for (const text of ['', '#img3#']) await take({ subject: '', text });
    notice = await site.awaitNotice('Lisbon');
    await api.post(`/posts/${(await site.awaitPost('Lisbon')).id}/publish`);
    for (const table of ['mailboxes', 'deliveries']) {
      await awaitRows(`SELECT id FROM ${table} WHERE last_error IS NOT NULL`, 1);
    }
    await awaitRows(`SELECT id FROM mails WHERE state = 'refused'`, 2);
  });
  afterAll(() => site?.destroy());

  it('reach the author in their language, in the notice and on the review page', async () => {
    for (const shown of [notice.parsed.html, await (await fetch(notice.link)).text()]) {
      expect(shown).not.toMatch(/\u2063/);
      expect(REASONS.filter((reason) => shown.includes(reason))).toEqual([]);
      expect(REASONS.filter((reason) => shown.normalize('NFKC').includes(reason))).toEqual(REASONS);
    }
  });

  it('make one refusal for a reason and day, whatever is remarked with it', async () => {
    expect(await query(`SELECT id FROM notices WHERE kind = 'refusal'`)).toHaveLength(1);
    const says = 'This mail has nothing to post';
    const { parsed } = await site.sink.waitFor((one) => one.parsed.html.normalize('NFKC').includes(says));
    expect(parsed.html).not.toContain(says);
  });

  it('keep the cause of a mailbox’s and a target’s trouble as a code', async () => {
    const causeIn = async (table) =>
      readMessage((await query(`SELECT last_error FROM ${table}`))[0].last_error).values.cause.code;
    expect(await Promise.all(['mailboxes', 'targets', 'deliveries'].map(causeIn))).toEqual([
      'cause.mailboxUnreachable',
      'cause.targetUnavailable',
      'cause.targetUnavailable',
    ]);
  });

  it('are English sentences in every answer of the API and in the log', async () => {
    const paths = (await operationsAt(site.adminUrl))
      .filter(({ method, path }) => method === 'GET' && !/\/mailboxes\/\{id\}\/|blobs|\{(?!id|slug)/.test(path))
      .map(({ path }) => path.replace('{slug}', 'main'));
    const read = async (path) => (await site.api.call('GET', path)).body;
    const answers = [];
    async function visit(path) {
      if (!path.includes('{id}')) return void answers.push(await read(path));
      const list = await read(path.slice(0, path.indexOf('/{id}')));
      for (const { id } of list.items ?? []) await visit(path.replace('{id}', id));
    }
    for (const path of paths) await visit(path);
    for (const sender of ['ana', 'eve']) answers.push(await site.api.get(`/traces?q=${sender}@example.org`));
    answers.push(await site.api.post('/checks'));

    const all = JSON.stringify(answers);
    expect(all.match(CODE)?.input.slice(all.search(CODE) - 200, all.search(CODE) + 200)).toBeUndefined();
    const others = ['nothing to post', 'not an allowed sender', 'nothing listens at that port'];
    expect([...REASONS, ...others].filter((reason) => !all.includes(reason))).toEqual([]);
    expect(site.output()).not.toMatch(/\u2063/);
  });
});
