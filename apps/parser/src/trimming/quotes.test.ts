import { describe, expect, it } from 'vitest';
import { draftOf } from '#test/drafts';
import { mail } from '#test/mail';
import { picture } from '#test/pictures';

const REPLY = { subject: 'Re: Lisbon', inReplyTo: '<1@example.net>' };
const WROTE = 'On Mon, 3 Jun 2030 at 09:12, Bea <bea@example.net> wrote:';
const FIELDS =
  'From: Bea <bea@example.net>\nSent: Monday, 3 June 2030 09:12\nTo: Ana <ana@example.org>; Carl\n<carl@example.net>\nSubject: Porto';
const html = (text) => text.replaceAll('<', '&lt;').replaceAll('\n', '<br>');
const attachments = [{ filename: 'a.jpg', cid: 'a', content: await picture() }];

describe('a reply', () => {
  it.each([
    `${WROTE}\n> Old\n>\n> > Older`,
    'On Mon, 3 Jun 2030 at 09:12, Bea Costa <\nbea@example.net> wrote:\n\n> Old',
    '> On 3 Jun 2030, at 09:12, Bea <bea@example.net> wrote:\n>\n> Old',
    'Am 03.06.2030 um 09:12 schrieb Bea:\n> Old',
    'Le 3 juin 2030 à 09:12, Bea <bea@example.net> a écrit :\nOld',
    'пн, 3 июн. 2030 г. в 09:12, Bea <bea@example.net>:\n> Old',
    '2030年6月3日(月) 9:12 Bea <bea@example.net>:\n> Old',
    '在 2030年6月3日，09:12，Bea <bea@example.net> 写道：\n> Old',
    `-----Original Message-----\n${FIELDS}\n\nOld`,
    `________________________________\n${FIELDS}\n\nOld`,
    'Von: Bea <bea@example.net>\nGesendet: Montag\nBetreff: Porto\n\nOld',
    '> From: bea@example.net\n> Subject: Porto\n>\n> Old',
  ])('loses the chain %j, even with its subject changed', async (chain) => {
    for (const headers of [REPLY, {}]) {
      const draft = await draftOf({ ...headers, text: `We left at 10:30\n${chain}` });
      expect([draft.text, draft.cut]).toEqual([
        'We left at 10:30',
        [expect.stringMatching(/^Quoted earlier mail: [^]*Old/)],
      ]);
    }
  });

  it('written below the quote keeps its words', async () => {
    const draft = await draftOf({ ...REPLY, text: `${WROTE}\n> Old\n\nNew` });
    expect([draft.text, draft.trimmed[0].where]).toEqual(['New', 'before']);
  });

  it('written between quotes keeps the passages that it answers', async () => {
    const draft = await draftOf({
      ...REPLY,
      text: `${WROTE}\n> Where?\nLisbon\n> When?\nJune\n> Love, Bea\n\n-- \nAna`,
    });
    expect(draft.html).toBe(
      '<blockquote><p>Where?</p></blockquote><p>Lisbon</p><blockquote><p>When?</p></blockquote><p>June</p>',
    );
  });

  it("does not post the quoted mail's photos, or obey its directives", async () => {
    const draft = await draftOf({
      ...REPLY,
      html: `New<div>${html(WROTE)}</div><blockquote>[title Old]<img src="cid:a"></blockquote>`,
      attachments,
    });
    expect([draft.title, draft.layout, draft.parts[0]]).toMatchObject([
      'Lisbon',
      ['New'],
      { role: 'decoration', key: expect.any(String) },
    ]);
  });
});

it.each([
  'In 1854 Thoreau wrote:\n\n> Simplify, simplify.',
  'On 4 July 1845, Thoreau wrote:\n> I went to the woods.',
  'On 3 May 1961 at 14:30 my grandmother wrote:\n\nThe boat is late.',
  'From: Lisbon\nTo: Porto\nDate: 3 June\n\nThree hours by train.',
  'To: whoever finds this\nFrom: ana@example.org\n\nA letter in a bottle.',
  'She forwarded the message:\n\nCome at six.',
  'A thought for the day\n\n> Not all who wander are lost.',
])('a deliberate quotation stays: %j', async (text) => {
  const draft = await draftOf({ text: `Hello\n\n${text}` });
  expect([draft.text.replace(/\s+/g, ' '), draft.cut]).toEqual([`Hello ${text}`.replace(/[\s>]+/g, ' '), []]);
});

describe('a forward', () => {
  it.each([
    [
      'Gmail',
      'Fwd: Porto',
      `---------- Forwarded message ---------<br>${html(FIELDS)}<br><br><div>Bridge<img src="cid:a"></div>`,
    ],
    [
      'Apple Mail',
      'Porto',
      `Sent from my iPhone<br><br>Begin forwarded message:<br><br><blockquote type=cite>${html(FIELDS)}<br><br></blockquote><blockquote type=cite>Bridge<img src="cid:a">Sent from my iPad</blockquote>`,
    ],
    [
      'Apple Mail on a Mac',
      'Fwd: Porto',
      `<blockquote type=cite><div>Anfang der weitergeleiteten Nachricht:</div><br>${html(FIELDS)}<br><br>Bridge<img src="cid:a"></blockquote>`,
    ],
    [
      'Outlook',
      'FW: Porto',
      `<hr><div id=divRplyFwdMsg>${html(FIELDS)}<div>&nbsp;</div></div><div>Bridge<img src="cid:a"></div>`,
    ],
    ['Outlook, with a new subject', 'Porto', `<hr><div>${html(FIELDS)}</div><p>Bridge<img src="cid:a"></p>`],
    [
      'Samsung',
      'Fwd: Porto',
      `<div>-------- Original message --------</div><div>${html(FIELDS)}</div><div><br></div>Bridge<img src="cid:a">`,
    ],
    [
      'Thunderbird',
      'Fwd: Porto',
      '-------- Forwarded Message --------<table><tr><th>Subject: </th><td>Porto</td></tr><tr><th>From: </th><td>bea@example.net</td></tr></table><br><br>Bridge<img src="cid:a">',
    ],
    ['Yahoo', 'Fw: Porto', `<div>${html(WROTE)}</div><blockquote>Bridge<img src="cid:a"></blockquote>`],
    [
      'a forward of a forward of a reply',
      'Fwd: Porto',
      `${html(FIELDS.replace('Porto', 'FW: Porto'))}<br><br>${html(FIELDS.replace('Porto', 'RE: Porto'))}<br><br>Bridge<img src="cid:a"><br>${html(FIELDS)}<br><br>Old`,
    ],
  ])("from %s keeps the text and the photos, and nobody's address", async (_, subject, forwarded) => {
    const draft = await draftOf({ subject, html: `<p>Look</p>${forwarded}`, attachments });
    expect([draft.title, draft.layout, draft.html]).toEqual([
      'Porto',
      ['Look\n\nBridge', ['a.jpg']],
      '<p>Look</p><p>Bridge</p>',
    ]);
    expect(draft.cut.join()).toMatch(/Header of a forwarded mail: [^]*bea@example.net/);
  });
});

describe('one of our notices', () => {
  const [key, token] = [`mrk_${'c'.repeat(32)}`, `mrl_${'e'.repeat(32)}`];
  const notice = `Review it at https://blog.example.org/review/${token}\n\nMailroll key: ${key}`;

  it('is automatic when it is forwarded, inline or attached', async () => {
    const content = await mail({ text: 'Review it', headers: { 'X-Mailroll-Notice': 'review' } });
    for (const body of [
      { text: notice.replace('eee', 'e\n> ee') },
      { html: html(notice) },
      { text: `> Mailroll key:\n> ${key}` },
      { attachments: [{ content, filename: 'a.eml' }] },
    ]) {
      expect((await draftOf({ subject: 'Fwd: Review', ...body })).automatic).toBe('noticeCopy');
    }
  });

  it('leaves no token anywhere in a draft', async () => {
    const body = `<a href="https://example.org/?u=review%2F${token}">Link</a> mrl_ee<b>${'e'.repeat(30)}</b><br>mrl_e<br>${'e'.repeat(31)}<br>mrl_${'e'.repeat(22)}<br>${'e'.repeat(10)} [tags ${token}]<img alt="${token}" src="cid:a"><br>-- <br>${token}`;
    const { blobs: _, ...draft } = await draftOf({
      subject: token,
      html: body,
      attachments: [{ ...attachments[0], filename: `${token}.jpg` }],
    });
    expect([draft.automatic, JSON.stringify(draft).includes('eeeeeeee')]).toEqual([null, false]);
  });
});

describe.each([`post-${'e'.repeat(32)}`, `MRD_${'E'.repeat(24)}`])('the secret address %s', (secret) => {
  const address = `blog+${secret}@example.org`;
  const leaks = (draft) => /e{6}/i.test(JSON.stringify({ ...draft, blobs: null }));

  it('is nowhere in a draft', async () => {
    const link = `<a href="https://example.org/?to=${encodeURIComponent(address)}">Link</a>`;
    const body = `<a href="mailto:${address}">Write</a> ${link} ${secret.slice(0, 7)}<b>${secret.slice(7)}</b> [tags ${secret}]<img alt="${address}" src="cid:a"><br>-- <br>${address}`;
    const named = [{ ...attachments[0], filename: `${secret}.jpg` }];
    const draft = await draftOf({ subject: `To ${address}`, html: body, attachments: named });
    expect([leaks(draft), draft.text]).toEqual([false, expect.stringContaining('Write Link')]);
  });

  it('is masked wherever a mail client wraps it', async () => {
    for (let at = 1; at < address.length; at++) {
      const text = `> Send it to ${address.slice(0, at)}\n> ${address.slice(at)} please\n\nI did.`;
      expect(leaks(await draftOf({ subject: 'Wrapped', text })), text).toBe(false);
    }
  });
});

it('a web address that only ends like a secret address stays', async () => {
  const url = `https://example.org/My-post-${'e'.repeat(32)}`;
  expect((await draftOf({ subject: 'Notes', text: `See ${url}` })).text).toBe(`See ${url}`);
});

it.each([
  {
    subject: 'FW: Tram',
    html: '<p>Look</p><hr><p>From: Bo &lt;bo@example.org&gt;</p><p>To: ana@example.org</p><p>Subject: Tram</p><p>Inner</p>',
  },
  {
    subject: '[bo@example.org: Tram]',
    text: 'Look\n\n----- Forwarded message from bo@example.org -----\n\nReturn-Path: <bo@example.org>\nFrom: bo@example.org\nSubject: Tram\nUser-Agent: Mutt\n\nInner',
  },
  {
    subject: '转发：Tram',
    text: 'Look\n\n------ 原始邮件 ------\n发件人: <bo@example.org>;\n收件人: <ana@example.org>;\n主\u3000题: Tram\n\nInner',
  },
])('no header of the forward "$subject" is published', async (forward) => {
  expect(await draftOf(forward)).toMatchObject({ title: 'Tram', text: 'Look\n\nInner' });
});

it.each(['As Pessoa wrote:', 'The sign on the tram says:'])(
  'the quotation below "%s" stays in a reply',
  async (lead) => {
    const draft = await draftOf({ subject: 'Re: Lisbon', inReplyTo: '<1@example.org>', text: `${lead}\n\n> Travel!` });
    expect(draft.text).toBe(`${lead}\n\nTravel!`);
  },
);

it.each([
  'Bea van der Berg wrote:',
  'Quoting Bea <bea@example.net>:',
  '* Bea <bea@example.net> [2030-06-03 09:12]:',
  '---- Bea wrote ----',
  '\u202bבתאריך 3 ביוני 2030 ב-9:12 מאת \u202aBea\u202c <\u202abea@example.net\u202c>:\u202c',
])('the attribution %j goes with its quotation', async (line) => {
  const draft = await draftOf({ subject: 'Re: Lisbon', inReplyTo: '<1@example.org>', text: `Hello\n\n${line}\n> Old` });
  expect(draft.text).toBe('Hello');
});

it.each([
  ['Fwd: Porto', 'Look\n\nThe bridge in Porto'],
  ['Re: Porto', 'Look'],
  ['Re: Porto #travel', 'Look'],
  ['Fwd: Porto #travel', 'Look\n\nPorto The bridge in Porto'],
  ['Fwd: bridge', 'Look\n\nPorto The bridge in Porto'],
  ['Fwd: Port', 'Look\n\nPorto The bridge in Porto'],
])('a header block that Samsung ran into one line is taken out of "%s"', async (subject, text) => {
  const block = '-------- Original message --------From: Bea <bea@example.net> Date: 03/06/2030 09:12 Subject: Porto';
  expect((await draftOf({ subject, text: `Look${block} The bridge in Porto` })).text).toBe(text);
});

it.each(['Subject: Re: Porto The bridge', 'Subject: Porto Date: The bridge', 'The bridge'])(
  'a forward that Samsung ran into one line keeps the text of %j',
  async (end) => {
    const text = `-------- Original message --------From: Bea <bea@example.net> Date: 03/06/2030 09:12 ${end}`;
    expect((await draftOf({ subject: 'Fwd: Porto', text })).text).toMatch(/The bridge$/);
  },
);
