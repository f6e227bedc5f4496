import { expect, it } from 'vitest';
import { draftOf } from '#test/drafts';
import { picture } from '#test/pictures';

it.each([
  'Sent from my iPhone',
  'Sent from my Samsung Galaxy S23 Ultra smartphone.',
  'Sent from my T-Mobile 5G Device',
  'Sent via the Samsung Galaxy S9, an AT&T 5G Evolution capable smartphone',
  'Sent from my iPhone, please excuse any typos',
  'Sent from Yahoo Mail for iPhone',
  'Sent from the all new AOL app for Android',
  'Sent from Mail for Windows',
  'Sent with Proton Mail secure email.',
  'Sent from my Android device with K-9 Mail. Please excuse my brevity.',
  'Get Outlook for Android<https://aka.ms/AAb9ysg>',
  'Yahoo Mail: Search, Organize, Conquer',
  'Sent from my phone',
  'Sent from my Pixel 8',
  'Sent with Airmail',
  'Outlook für iOS beziehen',
  'Gesendet mit der Telekom Mail App',
  'Provenance : Courrier pour Windows 10',
  "Envoyé depuis l'application Mail Orange",
  'Samsung Galaxy akıllı telefonumdan gönderildi.',
  '從我的 Samsung Galaxy 智慧型手機傳送。',
  'Galaxy スマートフォンから送信',
  'Von meinem iPhone gesendet',
  'Von meinem/meiner Galaxy gesendet',
  'Diese Nachricht wurde von meinem Android-Mobiltelefon mit GMX Mail gesendet.',
  'Envoyé de mon iPad',
  'Envoyé depuis mon appareil Galaxy',
  'Enviado desde mi iPhone',
  'Enviado do meu iPhone',
  'Inviato dal mio dispositivo Samsung',
  'Verstuurd vanaf mijn iPhone',
  'Skickat från min iPhone',
  'Sendt fra min iPhone',
  'Lähetetty iPhonesta',
  "Wysłane z iPhone'a",
  'Odesláno z iPhonu',
  'iPhone’umdan gönderildi',
  'Dikirim dari iPhone saya',
  'Được gửi từ iPhone của tôi',
  'Отправлено с iPhone',
  'Отправлено из мобильной Почты Mail.ru',
  'Надіслано з iPhone',
  'Στάλθηκε από το iPhone μου',
  'נשלח מה-iPhone שלי',
  '\u202bأُرسلت من الـ iPhone\u202c',
  'मेरे iPhone से भेजा गया',
  '发自我的iPhone',
  '從我的iPhone傳送',
  'iPhoneから送信',
  '나의 iPhone에서 보냄',
])('the footer "%s" is trimmed', async (footer) => {
  const draft = await draftOf({ text: `Hello\n\n${footer}\n` });
  expect([draft.text, draft.trimmed]).toMatchObject([
    'Hello',
    [{ reason: 'Footer of a phone or mail app', where: 'after' }],
  ]);
});

it.each([
  'Sent from my balcony',
  'Sent from Lisbon with love',
  'Sent from my iPhone in Paris',
  'Sent from my iPhone, which then fell into the river.',
  'Get a Pixel',
  'Sent from my new iPhone!',
  'Sent from Orange, NSW',
  'Sent from Mobile, AL',
  'Sent from the surface',
  'Sent by airmail',
  "Envoyé d'Orange",
  'Отправлено с почты',
  '--\nDay two\nRain',
  'From: Lisbon\nTo: Porto\nDate: 3 May\nSubject: trams\n\nA fine day.',
  'Von meinem iPhone',
  'Mit dem Handy',
  'All these were sent from my iPhone',
  'Her whole reply was:\n\nSent from my iPhone',
  'Sent from my iPhone\n\nis what it said, and no more.',
  '> Sent from my iPhone',
  'Best wishes,\nAna',
  '--\nThe next morning it rained, so we stayed in.',
  '--\nDay two\n\nRain again. We read.',
  '---\nMore at https://example.org',
  '-- and that was that',
  'The letter was confidential, and I was not its intended recipient.',
])('the words %j stay', async (words) => {
  const draft = await draftOf({ text: `Hello\n\n${words}\n` });
  expect([draft.text, draft.cut]).toEqual([`Hello\n\n${words.replace('> ', '')}`, []]);
});

it.each([
  { text: 'Hello\n-- \nAna Silva\nI take photos of trams, and now and then of other things.' },
  { text: 'Hello\n\n--\nAna' },
  { text: 'Hello\n\n______\nAna Silva\nAcme Ltd\n+351 210 000 000\n\nSent from my iPhone' },
  { text: 'Hello\n\nSent from my iPhone\n-- \nAna' },
  { text: 'Hello\n\n_______________\nfamily mailing list\nfamily@example.org\nhttps://example.org/family' },
  {
    text: 'Hello\n\nThis email is confidential and meant for the addressee alone. If you have\nreceived it in error, please tell the sender at once and delete it.',
  },
  {
    html: 'Hello<br><br><span class="gmail_signature_prefix">-- </span><br><div class="gmail_signature">Ana<br>Acme</div>',
  },
  { html: '<p>Hello</p><p>-----BEGIN PGP SIGNATURE-----\n\niQEz\n-----END PGP SIGNATURE-----</p>' },
  { html: '<p>Hello</p><pre class="moz-signature">-- \nAna</pre>' },
  { html: '<div>Hello</div><div id="Signature"><p>Ana Silva | Acme</p></div>' },
])('a signature or a notice is trimmed, and kept: %j', async (body) => {
  const draft = await draftOf(body);
  expect([draft.text, draft.trimmed.length > 0]).toEqual(['Hello', true]);
});

it("words typed inside a client's signature element stay", async () => {
  const story = 'We took the tram up the hill and walked back down.';
  expect((await draftOf({ html: `<div class="gmail_signature">${story}</div>` })).text).toBe(story);
  expect((await draftOf({ html: '<div id="composer_signature">Nice view</div>' })).text).toBe('Nice view');
});

it('a footer above the text, or above a photo and its caption, is trimmed', async () => {
  const above = await draftOf({ text: 'Sent from my Galaxy\n\nHello' });
  expect([above.text, above.trimmed[0].where]).toEqual(['Hello', 'before']);
  const attachments = [{ filename: 'a.jpg', cid: 'a', content: await picture() }];
  expect(
    (await draftOf({ html: 'Hello<br><br>Sent from my iPhone<br><img src="cid:a">Tram', attachments })).layout,
  ).toEqual(['Hello', ['a.jpg'], 'Tram']);
});

it('words below a photo that stands below the signature stay', async () => {
  const story = 'Then we walked back down to the river.';
  const attachments = [{ filename: 'a.jpg', cid: 'a', content: await picture() }];
  const draft = await draftOf({ html: `Hello<br>--&nbsp;<br>Ana<br><img src="cid:a"><br>${story}`, attachments });
  expect([draft.layout, draft.cut]).toEqual([['Hello', ['a.jpg'], story], ['Signature: --\nAna']]);
});
