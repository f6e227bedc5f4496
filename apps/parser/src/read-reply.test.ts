import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LANGUAGES, PSEUDO_LANGUAGE, translatorFor } from '#libs/i18n';
import { keyLineOf, shownReplyWord } from '#libs/notices';
import { chunked, LIMITS, memoryStore } from '#test/drafts';
import { mail } from '#test/mail';
import { picture } from '#test/pictures';
import { NO_HABITS } from './draft.js';
import { fingerprint } from './habits/closings.js';
import { readReply } from './read-reply.js';
import { readCommand, unclearLineOf } from './replies/command.js';
import { vocabularyOf } from './replies/vocabulary.js';

const KEY = `mrk_${'a1'.repeat(16)}`;
const SUBJECT = '[Ready to publish] Lisbon';
const NOTICE = [
  'Lisbon',
  'Trams all day, and no seat on any of them until we got to the very last stop by the river.',
  'publish',
  `Review and publish:\nhttps://blog.example.org/review/mrl_${'b2'.repeat(16)}`,
  'Or reply with one word: publish or reject.',
  `Publish by mail:\nmailto:blog@example.org?subject=Re%3A%20Lisbon&body=publish%0D%0A%0D%0AMailroll%20key%3A%20${KEY}%0D%0A`,
  'If you did not send this, do nothing: it stays private.',
  `Mailroll key: ${KEY}`,
].join('\n\n');
const notice = {
  senderName: 'Tram Diary',
  subject: SUBJECT,
  versions: [NOTICE.replace(/(https|mailto):\S+|mrk_\w+/g, '')],
};

const read = async (options, context = {}) =>
  readReply(chunked(await mail({ from: 'Ana Reis <ana@example.org>', subject: `Re: ${SUBJECT}`, ...options })), {
    limits: LIMITS,
    habits: NO_HABITS,
    keep: memoryStore().keep,
    notice,
    ...context,
  });
const actionOf = async (options, context?) => readCommand((await read(options, context)).words)?.action;

const marked = (text) => text.replace(/^/gm, '> ');
const wrapped = (text, width) =>
  text.replace(new RegExp(`(?=.{${width + 1}})(?:(.{1,${width}}) |(\\S{${width}}))`, 'g'), '$1$2\n');
const asHtml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('\n', '<br>');
const BLOG = 'Tram Diary <blog@example.org>';
const QUOTE = `On Fri, 25 Apr 2031 at 10:00, ${BLOG} wrote:\n${marked(NOTICE)}`;
const LEGAL =
  'This e-mail is confidential and intended solely for the addressee. If you have\nreceived it in error, please notify the sender and delete it. Any other use\nis prohibited.';

const ATTRIBUTIONS = [
  `On Fri, 25 Apr 2031 at 10:00, ${BLOG} wrote:`,
  'On Fri, Apr 25, 2031 at 10:00 AM Tram Diary <\nblog@example.org> wrote:',
  `Am Fr., 25. Apr. 2031 um 10:00 Uhr schrieb Tram Diary\n<blog@example.org>:`,
  `Le ven. 25 avr. 2031 à 10:00, ${BLOG} a\nécrit :`,
  `No dia 25/04/2031, às 10:00, ${BLOG}\nescreveu:`,
  `2031年4月25日(金) 10:00 ${BLOG}:`,
  `${BLOG} ezt írta (időpont: 2031. ápr.\n25., P, 10:00):`,
  `Ar Aoine 25 Aib 2031 ag 10:00, scríobh\n${BLOG}:`,
  'Tram Diary kirjutas:',
  `Zitat von ${BLOG}:`,
  '',
];
const HEADER_BLOCKS = [
  `________________________________\nFrom: ${BLOG}\nSent: Friday, April 25, 2031 10:00 AM\nTo: Ana Reis\nSubject: ${SUBJECT}`,
  `-----Algne sõnum-----\nSaatja: ${BLOG}\nSaadetud: reede, 25. aprill 2031 10:00\nAdressaat: ana@example.org\nTeema: [Ready to publish]\nLisbon`,
];
const QUOTATIONS = [
  ...ATTRIBUTIONS.map((attribution) => `${attribution}\n${marked(NOTICE)}`),
  `${ATTRIBUTIONS[0]}\n${marked(wrapped(NOTICE, 60))}`,
  ...[...HEADER_BLOCKS, ATTRIBUTIONS[8]].map((block) => `${block}\n\n${wrapped(NOTICE, 72)}`),
];
const ENDINGS = [
  'Ana',
  'Thanks,\nAna',
  '- A.R.',
  'Liebe Grüße\nAna Reis',
  'Bien à vous,\n\nAna',
  'よろしくお願いします。',
  'Ana Reis\n+351 912 345 678\nana@example.org',
  'Kind regards\nAna Reis | Photographer\nReis Tiles Ltd\nRua do Ouro 12, Lisboa\nTel.: +351 912 345 678 | www.example.org',
  '-- \nAna Reis\nFotógrafa',
  'Üdvözlettel,\nReis Ana',
  'Med vänlig hälsning / Best regards\nAna',
  'Ana Reis (she/her)\n555-123-4567 ext. 12\n42 Elm St, Springfield, IL 62704',
  'Sent from my iPhone',
  'Ana\n\nVon meinem iPhone gesendet',
  `Ana\n\n${LEGAL}`,
];
const SECOND_THOUGHTS = [
  'no wait, not yet',
  'No',
  'Saturday',
  'P.S. Leave out the second photo',
  'Only if Ben agrees.',
  'Is it too long?',
  'reject',
  'Doch nicht!',
  'ära veel avalda',
  'Oota natuke',
  'ちょっと考えます',
  'at 18:00',
  '03.05.2031',
  '👎',
  'Ana says hold it',
];

describe('Publish counts', () => {
  it.each(ENDINGS)('above %j', async (ending) => {
    for (const gap of ['\n', '\n\n'])
      expect((await read({ text: `Publish${gap}${ending}\n\n${QUOTE}` })).words).toBe('Publish');
  });

  it.each(QUOTATIONS)('above and below the quotation %#, in plain text and HTML', async (quotation) => {
    for (const text of [`Publish\n${quotation}`, `${quotation}\n\nPublish`]) {
      expect((await read({ text })).words).toBe('Publish');
      expect((await read({ html: asHtml(text) })).words).toBe('Publish');
    }
    expect((await read({ text: quotation })).words).toBe('');
  });

  it.each(['Publish, thanks. Ana', 'Hi,\n\nplease publish this.\n\nAna', `publish Mailroll key: ${KEY}`])(
    'as %j',
    async (text) => {
      expect(await actionOf({ text })).toBe('publish');
    },
  );

  it('above a signature that the client marks, unless doubt was typed into it', async () => {
    const html = (more) => `Publish<div class="gmail_signature">Ana Reis<br>Pictures of trams and tiles${more}</div>`;
    expect(await actionOf({ html: html('') })).toBe('publish');
    for (const more of ['<br>But only on Sunday', '<br><br>Oota natuke', '<br>oota natuke'])
      expect(await actionOf({ html: html(more) })).toBeUndefined();
  });

  it.each([
    '<div data-smartmail="gmail_signature">Ana Reis<br>Pictures of trams and tiles</div>',
    '<div id="AppleMailSignature">Saadetud minu telefonist</div>',
    '<div>Hangi <a href="https://aka.ms/o0ukef">Outlook iOS-i jaoks</a></div>',
  ])('above the app’s %s', async (ending) => {
    expect(await actionOf({ html: `<div>Publish</div><br>${ending}` })).toBe('publish');
    expect(await actionOf({ html: `<div>Publish</div><br>${ending}<div>Oota natuke</div>` })).toBeUndefined();
  });

  it('in a button’s mail, above any signature that runs from a name to contact details', async () => {
    const text = (below) => `publish\n\nMailroll key: ${KEY}\n\n${below}`;
    const signature = 'Ana Reis\nFresh eggs daily\nwww.example.org';
    expect(await actionOf({ text: text(signature) })).toBe('publish');
    for (const below of [`Oota natuke\n${signature}`, `${signature}\nOota natuke`])
      expect(await actionOf({ text: text(below) })).toBeUndefined();
  });

  it('above a closing that was learnt from the sender', async () => {
    const text = 'Publish\n\nCarpe diem, as ever';
    expect(await actionOf({ text })).toBeUndefined();
    expect(await actionOf({ text }, { habits: new Set([fingerprint('Carpe diem, as ever')]) })).toBe('publish');
  });

  it('above a notice whose text was not kept, unless words follow that', async () => {
    for (const quotation of [QUOTE, `${HEADER_BLOCKS[0]}\n\n${NOTICE}`]) {
      expect(await actionOf({ text: `Publish\n\n${quotation}` }, { notice: undefined })).toBe('publish');
      expect(await actionOf({ text: `Publish\n\n${quotation}\n\nOota` }, { notice: undefined })).toBeUndefined();
    }
  });
});

describe('Second thoughts', () => {
  it.each(SECOND_THOUGHTS)('such as %j are named, wherever they stand', async (thought) => {
    for (const text of [
      `Publish\n${thought}\n${QUOTE}`,
      `Publish\n\nAna\n${thought}`,
      `Publish\n-- \nAna Reis\n+351 912 345 678\n${thought}`,
      `Publish\n\nSent from my iPhone\n${thought}`,
      `Publish\n\n${LEGAL}\n${thought}`,
      `Publish\n\n${QUOTE}\n${thought}`,
      `Publish\n\n${QUOTE.replace('> Or reply', `> ${thought}\n> Or reply`)}`,
      `Publish\n\n${HEADER_BLOCKS[0]}\n\n${NOTICE.replace('Or reply', `${thought}\nOr reply`)}`,
      `Publish\n\n${HEADER_BLOCKS[0]}\n\n${NOTICE}\n\n${thought}`,
    ]) {
      const { words } = await read({ text });
      expect(readCommand(words), text).toBeNull();
      if (!text.includes(LEGAL)) expect(unclearLineOf(words), text).toContain(thought);
    }
  });

  it.each(['Oota natuke', 'Oota Natuke', 'Pričekaj'])('such as %j count at the edge of a known line', async (typed) => {
    const legal = LEGAL.replaceAll('\n', ' ').replace(/ Any other.*/, '');
    const signed = (lines) => `<div class="gmail_signature">${lines.join('<br>')}</div>`;
    for (const reply of [
      { html: `Publish${signed([typed, 'Ana Reis'])}` },
      { html: `Publish${signed(['Ana Reis', '+351 912 345 678', typed])}` },
      { html: signed(['Publish', typed]) },
      { text: `Publish\n-- \nAna Reis\n${typed}` },
      { text: `Publish\n\n${legal} ${typed}` },
      { text: `Publish\n\n${typed} ${legal}` },
      { text: `Publish\n\n${typed} ${QUOTE}` },
      { text: `Publish\n\n${QUOTE.replace('wrote:', `wrote: ${typed}`)}` },
    ])
      expect(await actionOf(reply), JSON.stringify(reply)).toBeUndefined();
  });

  it.each(['Phone Ana', 'Ana\nShow the editor beforehand', 'Sent from my iPhone NOT'])(
    'count in %j, which only looks like a closing',
    async (lines) => {
      expect(await actionOf({ text: `Publish\n\n${lines}` })).toBeUndefined();
    },
  );

  it('or any unknown line, put anywhere in a reply that would publish, withhold consent', async () => {
    const word = fc.stringMatching(/^[bdgklmprt][aeiouõ][gklmrt][aeiou][qz]$/);
    const sentence = fc.array(word, { minLength: 2, maxLength: 7 }).map((words) => words.join(' '));
    const unknown = fc.oneof(
      fc.constantFrom(...SECOND_THOUGHTS),
      sentence,
      sentence.map((text) => `${text[0]!.toUpperCase()}${text.slice(1)}.`),
    );
    const parts = [fc.constantFrom(...ENDINGS.filter((one) => !one.includes(LEGAL))), fc.constantFrom(...QUOTATIONS)];
    await fc.assert(
      fc.asyncProperty(...parts, unknown, fc.nat(), fc.boolean(), async (ending, quotation, line, place, html) => {
        const lines = `Publish\n\n${ending}\n\n${quotation}`.split('\n');
        const at = place % (lines.length + 1);
        const text = lines.toSpliced(at, 0, line).join('\n');
        expect(await actionOf(html ? { html: asHtml(text) } : { text }), text).not.toBe('publish');
      }),
      { numRuns: 400 },
    );
  });
});

describe('A plain yes', () => {
  const answerOf = async (options, languages = ['en']) =>
    readCommand((await read(options, { languages })).words, vocabularyOf(languages))?.answer;

  it.each(ENDINGS)('counts above %j, and below the whole notice', async (ending) => {
    expect(await answerOf({ text: `Yes\n\n${ending}\n\n${QUOTE}` })).toBe('yes');
    expect(await answerOf({ text: `${QUOTE}\n\nYes\n\n${ending}` })).toBe('yes');
  });

  it.each(SECOND_THOUGHTS)('does not count with %j', async (thought) => {
    for (const text of [`Yes, ${thought}`, `Yes\n\nAna\n${thought}`, `Yes\n\n${QUOTE}\n${thought}`])
      expect(await answerOf({ text }), text).toBeUndefined();
  });

  it('does not count under a part of the post, inside the quotation, in a signature or as a name', async () => {
    for (const reply of [
      { text: `> ${NOTICE.split('\n')[2]}\n\nYes` },
      { text: QUOTE.replace('> Or reply', 'Yes\n> Or reply') },
      { text: 'Thanks\nAna Reis\nYes' },
      { html: '<div class="gmail_signature">Yes!</div>' },
      { html: '<s>Yes</s>' },
    ])
      expect(await answerOf(reply), JSON.stringify(reply)).toBeUndefined();
    expect(await answerOf({ from: 'Jo Sim <jo@example.org>', text: 'Obrigado,\nSim' }, ['pt'])).toBeUndefined();
    expect(await answerOf({ text: 'Sim, obrigada. Ana' }, ['pt'])).toBe('yes');
  });
});

it.each([...LANGUAGES, PSEUDO_LANGUAGE])('reads the mail of a button in %s', async (language) => {
  const t = translatorFor(language);
  const text = `\u202b${shownReplyWord(t, 'publish')}\u202c\n\n${keyLineOf(t, KEY)}\n\nAna`;
  const { words } = await read({ text }, { languages: [language] });
  expect(readCommand(words, vocabularyOf([language]))).toEqual({ action: 'publish' });
});

it('takes a title in a signature for no command', async () => {
  expect(readCommand((await read({ text: 'Publish\n\nAna Reis\nTitle: Director' })).words)).toBeNull();
});

it("gives the author's words and photos, and none of the quoted notice's", async () => {
  const reply = await read({
    html: `Yes<br>tags: tram<br><br>Sent from my iPhone<blockquote>On 3 Jun 2030, at 09:12, Tram Diary wrote:<br><img src="cid:a">${asHtml(NOTICE)}</blockquote>`,
    attachments: [{ filename: 'preview.jpg', cid: 'a', content: await picture() }],
    photos: [await picture()],
  });
  expect([reply.words, reply.photos.map(({ name }) => name)]).toEqual(['Yes\ntags: tram', ['photo-1.jpg']]);
});

it.each([
  ['Publish<br>Ana Reis<br>', { width: 240, height: 240 }, 0],
  ['Publish<br>', { width: 300, height: 80, format: 'png' }, 0],
  ['Publish<br>Ana Reis<br>', { width: 900, height: 600 }, 1],
  ['Publish<br>', { width: 320, height: 240 }, 1],
])('below %j, counts a picture of %j as %i photos', async (words, size, count) => {
  const attachments = [{ filename: 'image001', cid: 'a', content: await picture(size) }];
  const reply = await read({ html: `${words}<img src="cid:a">`, attachments });
  expect([reply.words, reply.photos.length]).toEqual(['Publish', count]);
});

it('lists its other attachments apart', async () => {
  const { photos, aside } = await read({ text: 'Yes', attachments: [{ filename: 'a.pdf', content: '%PDF-1.4' }] });
  expect([photos, aside]).toMatchObject([[], [{ name: 'a.pdf', role: 'file', key: 'blob-1' }]]);
});

it('finds no command in a quotation', async () => {
  expect(await actionOf({ text: '> Reply to this\n> publish' })).toBeUndefined();
});

it('keeps a word that is struck out from reading as a command', async () => {
  expect((await read({ html: '<p><del>publish</del></p>' })).words).toBe('~publish~');
});
