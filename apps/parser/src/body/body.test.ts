import { describe, expect, it } from 'vitest';
import { base64Part, draftOf, entity, multipart } from '#test/drafts';
import { picture } from '#test/pictures';

const HEAD = ['From: ana@example.org', 'Subject: Lisbon'];
const [one, two] = [await picture(), await picture()];
const link = (href, text) => `<a href="${href}" rel="noopener noreferrer">${text}</a>`;

describe('HTML', () => {
  it.each([
    [
      'Gmail',
      '<div dir="ltr">One<div>two</div><div><br></div><div><b>Three <i>four</i></b></div></div>',
      '<p>One<br />two</p><p><strong>Three </strong><strong><em>four</em></strong></p>',
    ],
    [
      'Outlook',
      '<style>p{}</style><p class=MsoNormal>One<o:p></o:p></p><p class=MsoNormal>two</p><p class=MsoNormal><o:p>&nbsp;</o:p></p><p class=MsoNormal>Three</p>',
      '<p>One<br />two</p><p>Three</p>',
    ],
    [
      'Word lists',
      ['1.', '2.']
        .map(
          (mark) =>
            `<p class=MsoListParagraph><![if !supportLists]><span style='mso-list:Ignore'>${mark}<span>&nbsp;</span></span><![endif]>Tram</p>`,
        )
        .join(''),
      '<ol><li>Tram</li><li>Tram</li></ol>',
    ],
    ['Thunderbird', '<p>One\n  two</p>\n<p>Three<br>\n</p>', '<p>One two</p><p>Three</p>'],
    [
      'styles',
      '<span style="font-weight: 700">One</span> <b style="font-weight:normal">two</b><div style="display: none">hidden</div>',
      '<p><strong>One</strong> two</p>',
    ],
    [
      'nested lists',
      '<ol start=4><li><p>One</p><ul><li>two<br>more</li></ul></li><li>three</li></ol>',
      '<ol start="4"><li>One<ul><li>two<br />more</li></ul></li><li>three</li></ol>',
    ],
    ['headings and rules', '<h1>One</h1>two<hr>three<hr>', '<h2>One</h2><p>two</p><hr /><p>three</p>'],
    ['code', '<pre>if a:\n  b\n\nc</pre>', '<pre>if a:\n  b\n\nc</pre>'],
    [
      'tables',
      '<table><tr><td>Mon</td><td>rain</td></tr><tr><td>Tue</td><td>sun</td></tr></table>',
      '<p>Mon rain<br />Tue sun</p>',
    ],
    [
      'links',
      '<a href="https://example.org/a">One</a> <a href="javascript:x()">two</a> www.example.org',
      `<p>${link('https://example.org/a', 'One')} two ${link('https://www.example.org/', 'www.example.org')}</p>`,
    ],
    ['emoji as images', 'Hot <img alt="🌞" src="https://example.org/sun.png"> day', '<p>Hot 🌞 day</p>'],
    ['a tracking pixel in a sentence', 'Hot <img width=1 height=1 src="https://example.org/t"> day', '<p>Hot day</p>'],
    ['an unclosed title', '<head><title>Mail</head>One', '<p>One</p>'],
    ['deep nesting', `${'<b><div>'.repeat(900)}One<script>two</script>`, '<p><strong>One</strong></p>'],
  ])('keeps what the author saw: %s', async (_, html, expected) => {
    expect((await draftOf({ html })).html).toBe(expected);
  });

  it('is refused if it is nested without end', async () => {
    await expect(draftOf({ html: '<b>'.repeat(2001) })).rejects.toThrow('limit of 2000 elements');
  });

  it('loses remote images, and says so', async () => {
    const draft = await draftOf({ html: 'Look<img src="https://example.org/a.jpg">' });
    expect([draft.html, draft.remarks]).toEqual(['<p>Look</p>', [expect.stringContaining('did not come along')]]);
  });

  it('is preferred to plain text, unless it is empty', async () => {
    expect((await draftOf({ text: 'plain', html: '<i>rich</i>' })).html).toBe('<p><em>rich</em></p>');
    expect((await draftOf({ text: 'plain', html: '<div><br></div>' })).html).toBe('<p>plain</p>');
  });
});

describe('plain text', () => {
  it.each([
    ['markup', '<b>1 & 2</b>', '<p>&lt;b&gt;1 &amp; 2&lt;/b&gt;</p>'],
    [
      'verse',
      'The tram climbs\n  and climbs\n\nand stops.',
      '<p>The tram climbs<br />\xa0\xa0and climbs</p><p>and stops.</p>',
    ],
    [
      'wrapped lines',
      'We took the tram up the hill, and then walked down through the old town\nto the river.',
      '<p>We took the tram up the hill, and then walked down through the old town to the river.</p>',
    ],
    ['accents as a Mac saves them, and colour codes', '\x1b[32mSa\u0303o\x1b[0m', '<p>S\xe3o</p>'],
    ['a sign that is no quote mark', '>5 km today', '<p>&gt;5 km today</p>'],
    ["an mbox's escape", '>From here on it rained', '<p>From here on it rained</p>'],
  ])('keeps what the author saw: %s', async (_, text, expected) => {
    expect((await draftOf({ text })).html).toBe(expected);
  });

  it('is unwrapped if it is format=flowed', async () => {
    const flowed = (more, text) => draftOf(entity([...HEAD, `Content-Type: text/plain; format=flowed${more}`], text));
    expect((await flowed('', 'One \r\ntwo\r\n From three\r\n> four \r\n> five\r\nsix')).html).toBe(
      '<p>One two<br />From three</p><blockquote><p>four five</p></blockquote><p>six</p>',
    );
    expect((await flowed('; DelSp=Yes', 'Lis \r\nbon  \r\ntram')).text).toBe('Lisbon tram');
  });

  it('is read as text/enriched', async () => {
    expect(
      (await draftOf(entity([...HEAD, 'Content-Type: text/enriched'], '<bold>One</bold>\r\n<<two\r\n\r\nthree'))).html,
    ).toBe('<p><strong>One</strong> &lt;two<br />three</p>');
  });

  it('is refused past the limit of lines', async () => {
    await expect(draftOf(entity(HEAD, 'a\n'.repeat(100_001)))).rejects.toThrow('limit of 100,000 lines');
  });
});

describe('text between photos stays between them', () => {
  const attachments = [
    { filename: 'one.jpg', content: one, cid: 'one@example.org' },
    { filename: 'two.jpg', content: two, cid: 'two@example.org' },
  ];
  const expected = ['Up', ['two.jpg'], 'Down', ['one.jpg']];

  it.each([
    ['cid:', { html: 'Up<img src="cid:two@example.org">Down<img src="CID:one%40example.org">' }],
    ["Outlook's placeholders", { text: 'Up\n[cid:two@example.org]\nDown [cid:one@example.org][cid:gone]' }],
    ["Gmail's placeholders", { text: 'Up\n[image: two.jpg]\nDown\n[image: Inline image 1]\n[image: Remote]' }],
    ["Apple's placeholders", { text: 'Up<two.jpg>Down\ufffc' }],
  ])('by %s', async (_, body) => {
    expect((await draftOf({ ...body, attachments })).layout).toEqual(expected);
  });

  it('by Content-Location', async () => {
    const parts = [
      entity('Content-Type: text/html', 'Up<img src="two.jpg">Down<img src="https://example.org/a/one.jpg">'),
      base64Part('Content-Location: https://example.org/a/one.jpg', one),
      base64Part('Content-Location: https://example.org/a/two.jpg', two),
    ];
    expect((await draftOf(multipart('related', parts, HEAD))).layout).toEqual(expected);
  });

  it('by data: URIs', async () => {
    const draft = await draftOf(
      entity(
        [...HEAD, 'Content-Type: text/html'],
        `Up<img alt="The castle" src="data:image/png;base64,${one.toString('base64')}">Down`,
      ),
    );
    expect([draft.layout, draft.blocks[1].photo.alt]).toEqual([['Up', ['image-1.jpg'], 'Down'], 'The castle']);
  });

  it('by the order of parts, as an iPhone sends them and as Exchange renames them', async () => {
    const parts = [
      entity('Content-Type: text/plain', 'Up'),
      base64Part('Content-Type: image/jpeg; name=two.jpg', two),
      entity(['Content-Type: text/plain', 'Content-Disposition: attachment; filename=ATT00001.txt'], 'Down'),
      base64Part('Content-Type: image/jpeg; name=one.jpg', one),
      entity('Content-Type: text/plain', '\r\n\r\nSent from my iPhone'),
    ];
    expect((await draftOf(multipart('mixed', parts, HEAD))).layout).toEqual(expected);
  });

  it('while a file name in brackets that names no attachment is prose', async () => {
    expect((await draftOf({ text: 'Open [notes.txt] or <index.html>' })).text).toBe('Open [notes.txt] or <index.html>');
  });
});

it('text that a mail client hides is left out', async () => {
  const html = '<div style="max-height:0;overflow:hidden">One</div><p style="visibility:hidden">Two</p><p>Hello</p>';
  expect((await draftOf({ html })).text).toBe('Hello');
});

it("Outlook's description of a picture is a placeholder", async () => {
  const text =
    'Hello\n[A tram on a hill Description automatically generated]\n[cid:image001.png]<https://example.org/>';
  expect((await draftOf({ text })).text).toBe('Hello');
});

it('smileys that are pictures or Wingdings stay in their sentence', async () => {
  const attachments = [
    { filename: 'e.png', cid: 'e', content: await picture({ width: 24, height: 24, format: 'png' }) },
  ];
  const html = 'A <img alt="😀" src="cid:e"> day <span style="font-family:Wingdings">J</span>';
  expect(await draftOf({ html, attachments })).toMatchObject({
    layout: ['A 😀 day 🙂'],
    roles: { 'e.png': 'decoration' },
  });
});
