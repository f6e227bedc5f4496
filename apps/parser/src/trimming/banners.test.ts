import { expect, it } from 'vitest';
import { chunked, draftOf, LIMITS, memoryStore } from '#test/drafts';
import { mail } from '#test/mail';
import { NO_HABITS } from '../draft.js';
import { readReply } from '../read-reply.js';

const BANNERS = [
  'CAUTION: This email originated from outside of the organization. Do not\nclick links or open attachments unless you recognize the sender and know\nthe content is safe.',
  "You don't often get email from ana@example.org. Learn why this is important<https://aka.ms/LearnAboutSenderIdentification>",
  "[You don't often get email from ana@example.org. Learn why this is important at https://aka.ms/LearnAboutSenderIdentification ]\n\n[EXTERNAL EMAIL]",
  'External sender: use caution with links and attachments.',
  'ZjQcmQRYFpfptBannerStart\nThis Message Is From an External Sender\nThis message came from outside your organization.\nZjQcmQRYFpfptBannerEnd',
  'ACHTUNG: Diese E-Mail stammt von einem externen Absender. Klicken Sie nicht auf Links.',
];

it.each(BANNERS)('the banner %j is trimmed, and what follows counts as the start', async (banner) => {
  for (const gap of ['\n', '\n\n']) {
    const draft = await draftOf({ text: `${banner}${gap}#Tram#\nHello` });
    expect([draft.title, draft.text, draft.trimmed]).toMatchObject([
      'Tram',
      'Hello',
      [{ reason: 'Notice added by a mail server', where: 'before' }],
    ]);
  }
});

it.each(BANNERS)('the banner %j is no part of a reply’s words', async (banner) => {
  const raw = chunked(await mail({ text: `${banner}\n\npublish` }));
  expect((await readReply(raw, { limits: LIMITS, habits: NO_HABITS, keep: memoryStore().keep })).words).toBe('publish');
});

it.each([
  'Caution: wet paint',
  'This message came from outside the tent.',
  'External sender. That is what they call me at work.',
  'Do not click links, my mother says.',
  'Hello\n\n[EXTERNAL EMAIL]',
])('the words %j stay', async (text) => {
  expect(await draftOf({ text })).toMatchObject({ text, cut: [] });
});

it.each(['\n\nDo not open attachments on a ferry.', '\nhttps://example.org/'])(
  'the author’s %j below a banner stays',
  async (words) => expect((await draftOf({ text: `[EXTERNAL EMAIL]${words}` })).text).toBe(words.trim()),
);
