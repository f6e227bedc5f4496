import { expect, it } from 'vitest';
import { chunked, LIMITS, memoryStore } from '#test/drafts';
import { mail } from '#test/mail';
import { picture } from '#test/pictures';
import { NO_HABITS } from './draft.js';
import { readReply } from './read-reply.js';

const KEY = `mrk_${'K'.repeat(22)}`;
const read = async (options) =>
  readReply(chunked(await mail(options)), { limits: LIMITS, habits: NO_HABITS, keep: memoryStore().keep });

it("gives the author's words and photos, and none of the quoted notice's", async () => {
  const reply = await read({
    html: `Yes<br>tags: tram<br><br>Sent from my iPhone<blockquote>On 3 Jun 2030, at 09:12, Blog wrote:<br>Reply no to reject<img src="cid:a">${KEY}</blockquote>`,
    attachments: [{ filename: 'preview.jpg', cid: 'a', content: await picture() }],
    photos: [await picture()],
  });
  expect([reply.words, reply.photos.map(({ name }) => name), reply.wholeText.includes(KEY)]).toEqual([
    'Yes\ntags: tram',
    ['photo-1.jpg'],
    true,
  ]);
});

it('lists its other attachments apart', async () => {
  const { photos, aside } = await read({ text: 'Yes', attachments: [{ filename: 'a.pdf', content: '%PDF-1.4' }] });
  expect([photos, aside]).toMatchObject([[], [{ name: 'a.pdf', role: 'file', key: 'blob-1' }]]);
});

it('has no words if it only quotes', async () => {
  expect((await read({ text: '> Reply yes to publish\n> yes' })).words).toBe('');
});

it('keeps a word that is struck out from reading as a command', async () => {
  expect((await read({ html: '<p><del>publish</del></p>' })).words).toBe('~publish~');
});
