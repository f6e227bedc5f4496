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
  'This email is from an external source.\nDo not click on any links or open attachments unless you trust the sender.',
  'Diese E-Mail kommt von außerhalb der Organisation. Klicken Sie nicht auf Links und öffnen Sie keine Anhänge, es sei denn, Sie kennen den Absender und wissen, dass der Inhalt sicher ist.',
  "ATTENTION : Ce courriel provient de l'extérieur de l'organisation. Ne cliquez pas sur les liens et n'ouvrez pas les pièces jointes, sauf si vous connaissez l'expéditeur.",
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

async function wordsOfReply(text: string) {
  const raw = chunked(await mail({ text }));
  return (await readReply(raw, { limits: LIMITS, habits: NO_HABITS, keep: memoryStore().keep })).words;
}

it.each(BANNERS)('the banner %j is no part of a reply’s words', async (banner) => {
  for (const gap of ['\n', '\n\n']) expect(await wordsOfReply(`${banner}${gap}publish`)).toBe('publish');
});

it.each(['Lovely day at the beach.', 'publish', 'https://example.org/', 'unless it rains, we sail'])(
  '%j is not taken for the wrapped end of a banner',
  async (words) => {
    const text = `CAUTION: External sender. Do not click links or open attachments\n${words}`;
    expect([(await draftOf({ text })).text, await wordsOfReply(text)]).toEqual([words, words]);
  },
);

it.each([
  "Don't do this until I have checked the links:",
  'Please do not yet, the attachments are wrong.',
  'Be careful, I must check the links first',
  'Do not open attachments:',
  'Klicken Sie erst, wenn ich die Links geprüft habe.',
  'Ne cliquez pas avant que je vérifie les liens.',
])('the reservation %j below a banner stays in a reply', async (words) => {
  expect(await wordsOfReply(`[EXTERNAL EMAIL]\n${words}\npublish`)).toBe(`${words}\npublish`);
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
