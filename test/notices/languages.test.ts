import { afterAll, beforeAll, expect, it } from 'vitest';
import { LANGUAGES, translatorFor } from '#libs/i18n';
import { shownReplyWord } from '#libs/notices';
import { replyTo } from '#test/answers';
import { mail } from '#test/mail';
import { needs } from '#test/needs';
import { type Desk, openDesk } from '#test/notice-desk';

const MO = 'mo@example.net';

needs('postgres')('Notices and replies in a person’s language', () => {
  let desk: Desk;
  let ana: string;
  beforeAll(async () => {
    desk = await openDesk({ MAILROLL_SENDERS: 'ana@example.org', MAILROLL_PUBLIC_URL: 'https://blog.example.org' });
    ana = `/blogs/main/senders/${(await desk.api.items('/blogs/main/senders'))[0].id}`;
  });
  afterAll(() => desk.close());

  const speak = (language) => desk.api.patch(ana, { language });
  const say = async (notice, words, slug?) => (await desk.hand(replyTo(notice, words), slug)).notices;

  it.each(LANGUAGES)('publishes by a plain yes in %s, and takes down by that language’s word', async (language) => {
    await speak(language);
    const t = translatorFor(language);
    const { notice, state } = await desk.draft(`In ${language}`);
    expect(notice.parsed.headers.get('content-language')).toBe(language);
    expect(notice.parsed.html).toContain(`<div lang="${language}" dir="${t.direction}">`);
    const [published] = await say(notice, shownReplyWord(t, 'yes'));
    expect(await state()).toBe('published');
    await say(published, shownReplyWord(t, 'unpublish'));
    expect(await state()).toBe('unpublished');
  });

  it('reads a reply in the language that its notice had, and refuses a tag that is none', async () => {
    await speak('de');
    const { notice, state } = await desk.draft('Umzug');
    expect((await desk.api.call('PATCH', ana, { language: 'German!' })).status).toBe(400);
    expect(await speak(null)).toMatchObject({ language: null });
    const [changed] = await say(notice, 'Titel: Lissabon');
    expect(changed.parsed.subject).toBe('[Ready to publish] Lissabon');
    await say(changed, 'Veröffentlichen');
    expect(await state()).toBe('pending');
    await desk.api.patch('/blogs/main', { language: 'de' });
    await say(changed, 'Veröffentlichen');
    expect(await state()).toBe('published');
    await desk.api.patch('/blogs/main', { language: 'en' });
  });

  it('takes a plain yes only for a notice that asked, and a plain no only where there is a way back', async () => {
    await speak('en');
    const { notice, state } = await desk.draft('Asked');
    const [done] = await say(notice, 'No');
    expect(await state()).toBe('rejected');
    const [help] = await say(done, 'Yes');
    expect([await state(), help.parsed.text]).toEqual(['rejected', expect.stringContaining('A plain yes or no')]);
    await say(done, 'publish');
    const [changed] = await say(notice, 'title: Asked again');
    expect(changed.parsed.text).toContain('Publish these changes?');
    expect((await say(changed, 'No'))[0].parsed.subject).toBe('[Reply not understood] Asked again');
    expect(await state()).toBe('published');
  });

  it('takes no plain yes for a notice that 0.1.0 sent, and still sends an answer that it queued', async () => {
    const { notice, state, post } = await desk.draft('Old');
    await desk.sql('UPDATE notice_tokens SET notice_text = NULL');
    await say(notice, 'Yes');
    expect(await state()).toBe('pending');
    await say(notice, 'reject');
    await desk.sql(
      `UPDATE notices SET details = details || '{"says": "As 0.1.0 put it."}', state = 'waiting', due_at = now()
       WHERE kind = 'answer' AND post_id = $1`,
      [(await post()).id],
    );
    await desk.settle();
    expect(desk.sink.mails.at(-1)!.parsed.text).toContain('As 0.1.0 put it.');
  });

  it('says that a yes only schedules or submits, and leaves a moderator’s plain no without effect', async () => {
    const later = await desk.draft('Later', { text: '[delay +2 days]\nTrams.' });
    expect(later.notice.parsed.text).toMatch(/at the time that is set\?[^]*Schedule by mail/);
    await desk.addBlog('club', { moderation: 'after' });
    await desk.api.post('/blogs/club/moderators', { address: MO, language: 'fr' });
    const { notice, state } = await desk.draft('Outing', {}, 'club');
    expect(notice.parsed.text).toMatch(/Review and submit[^]*Send this to the moderators\?[^]*Submit by mail/);
    const asked = (await say(notice, 'Yes', 'club')).find(({ envelope }) => envelope.to[0] === MO);
    await say(asked, 'Non', 'club');
    expect(await state()).toBe('pending');
    await say(asked, 'Oui', 'club');
    expect(await state()).toBe('published');
  });

  it('knows a reply by its subject and quotation, whatever direction marks a mail app adds', async () => {
    await speak('ar');
    const { notice, state } = await desk.draft('Lisbon');
    const fields = { inReplyTo: undefined, references: undefined, subject: `\u202bرد: ${notice.parsed.subject}\u202c` };
    const html = `<div dir="rtl">\u200fانشر</div><blockquote>${notice.parsed.html}</blockquote>`;
    await desk.hand(replyTo(notice, '', { ...fields, text: undefined, html }));
    expect(await state()).toBe('published');
  });

  it('leaves no word outside the catalogue', async () => {
    await speak('en-XA');
    const { notice } = await desk.draft('Λ', { text: '[excerpt]ε[/excerpt]\n\nτ' });
    const notices = [notice];
    for (const words of ['ξ', 'title: Π', 'publish', 'publish', 'unpublish'])
      notices.push(...(await say(notices.at(-1), words)));
    notices.push(...(await desk.hand(mail({ subject: '', text: '' }))).notices);
    expect(notices).toHaveLength(7);
    const text = notices.map(({ parsed }) => `${parsed.subject}\n${parsed.text}`).join('\n');
    expect(text.replace(/(https:|mailto:|mrk_)\S+|\S*example\.org/g, '').match(/[A-Za-z]{2,}/g)).toBeNull();
  });
});
