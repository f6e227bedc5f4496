import { describe, expect, it } from 'vitest';
import { draftOf, entity, multipart } from '#test/drafts';
import { picture } from '#test/pictures';
import { fingerprint } from '../../apps/parser/src/habits/closings.js';

// Each kind of text that is not the author's, in several languages, beside words of the author's that look like it.
const FROM = 'Ana Silva <ana@example.org>';
const THREAD = { inReplyTo: '<1@example.net>' };
const STORY = 'We walked down to the river and had lunch there.';
const draft = (options) => draftOf({ from: FROM, ...options });
const flat = (text) => text.replace(/\s+/g, ' ').trim();
const textOf = async (options) => flat((await draft(options)).text);
const bodyOf = (source) => (source.includes('</') ? { html: source } : { text: source });
const photo = { filename: 'IMG_0412.jpg', content: await picture({ width: 800, height: 600 }) };

describe('the end of a mail', () => {
  it.each([
    'Diese E-Mail enthält vertrauliche Informationen.\n\nWenn Sie nicht der richtige Adressat sind, informieren Sie bitte den Absender.\n\nMuster GmbH, Amtsgericht Köln HRB 00000',
    'Ce message et ses pièces jointes sont confidentiels et réservés à leur\ndestinataire. Si vous le recevez par erreur, merci de le supprimer.\n\nPensez à l’environnement avant d’imprimer.',
    '________\nAVISO LEGAL\nEste mensaje es confidencial y va dirigido solo a su destinatario. Si lo recibe por error, avise al remitente.',
    'Ta wiadomość jest poufna i przeznaczona wyłącznie dla adresata. Jeśli dotarła omyłkowo, prosimy ją usunąć.',
    '本メールには機密情報が含まれます。誤って受信された場合は、削除してください。',
    'Saadetud minu iPhone’ist',
    'Išsiųsta iš mano iPhone',
    'Sent from my Doro 8080',
    'Sent from Canary Mail',
    'Von meinem Gigaset GX4 gesendet',
    'Inviato dal mio dispositivo Realme',
    'The information contained herein is privileged and for the addressee alone. Any other use is prohibited.\n\nIf it reached you in error, destroy it.',
    'Gesendet mit der Vodafone Mail App',
    'Faigh Outlook le haghaidh iOS<https://aka.ms/o0ukef>',
    'Ana Silva\nArquiteta\nTelemóvel: +351 910 000 000',
    'Ana Silva | Muster GmbH\nTelefon 0221 000 00 00\nwww.example.org',
    '--\nAna\nhttps://example.org/ana',
    '-- \nAna Silva\n\nAcme Lda\n+351 210 000 000',
  ])('loses %j', async (ending) => expect(await textOf({ text: `Olá\n\n${ending}` })).toBe('Olá'));

  it.each([
    '<div data-smartmail="gmail_signature">Ana<br>Fotógrafa</div>',
    '<div id="AppleMailSignature">Ana Silva<br>0171 0000000</div>',
    '<br id="lineBreakAtBeginningOfSignature"><div dir="ltr">Seolta ó m’iPhone</div>',
    '<div id="ms-outlook-mobile-signature">Ana Silva</div>',
    '<div id="Signature"><p>Ana Silva<br>Tel. 0221 000 00 00</p><p>Ich bin montags und dienstags im Büro erreichbar.</p></div>',
    '<div class="gmail_signature">Ana Silva<br>06 00 00 00 00<br>Je ne travaille pas le mercredi après-midi.</div>',
  ])('loses the element %j', async (html) => expect(await textOf({ html: `<div>Olá</div>${html}` })).toBe('Olá'));

  it.each([
    'I got this email by mistake. It was confidential, I was not the intended recipient, and the sender begged me to delete it.',
    'Tag 1\nSonne\n\n--\n\nTag 2\nRegen',
    '--\nDomingo\nPraia Grande',
    '--\nhttps://example.org/route',
    'Casa do Rio\nTel: +351 210 000 000',
    'Found a cat! Call me:\nAna Silva\n+351 910 000 000',
    'Liebe Grüße\nAna',
    'Sent from Lisbon on my iPhone',
    'Sent by Royal Mail',
    'Enviado desde mi Madrid querido',
    'The message in the bottle was marked confidential, and its intended recipient was long dead.',
    'Event: Village fair\nWhen: 3 May 2030 14:00\nContact: fair@example.org',
  ])('keeps %j', async (words) => expect(await textOf({ text: `Olá\n\n${words}` })).toBe(flat(`Olá ${words}`)));

  it.each([
    ['Olá\n-- \nAna\nP.S. Bringt Kuchen mit!', 'Olá P.S. Bringt Kuchen mit!'],
    ['Olá\n\nAna Silva\n+351 910 000 000\n\nPD: Llevad agua', 'Olá PD: Llevad agua'],
    ['Olá\n\nCordialement,\nAna Silva\nTél. 06 00 00 00 00', 'Olá Cordialement, Ana Silva'],
    ['Olá\n\nSent from my iPhone\n\nPS: more soon', 'Olá PS: more soon'],
    [`-- \nAna Silva\n+351 910 000 000\n\n${STORY}`, STORY],
    [
      '-- \nAna Silva\n\n今日は川まで歩いて、そこで昼ご飯を食べました。',
      '今日は川まで歩いて、そこで昼ご飯を食べました。',
    ],
    [`Olá\n-- \n${STORY}`, `Olá ${STORY}`],
    ['<p>Olá</p><div id="Signature">Ana<br>+351 910 000 000<br>PS: bis bald</div>', 'Olá PS: bis bald'],
    [`<p>Olá</p><div class="gmail_signature">Ana<br>+351 910 000 000</div><p>${STORY}</p>`, `Olá ${STORY}`],
    [`<p>Olá</p><div class="gmail_signature">${STORY}<br>Ana<br>+351 910 000 000</div>`, `Olá ${STORY}`],
    [
      '<p>Olá</p><div id="AppleMailSignature">Schöne Aussicht<br><br>Von meinem iPhone gesendet</div>',
      'Olá Schöne Aussicht',
    ],
    [
      '<div id="AppleMailSignature">Praia Grande</div><div id="AppleMailSignature">Sol e vento</div>',
      'Praia Grande Sol e vento',
    ],
  ])('keeps what was typed around the signature in %j', async (source, text) =>
    expect(await textOf(bodyOf(source))).toBe(text),
  );

  it('loses a block that was learnt with the phone number that is now trimmed anyway', async () => {
    const closing = 'Kind regards,\nAna Silva\nTel: +351 210 000 000';
    const { text } = await draftOf(
      { from: FROM, text: `Olá\n\n${closing}` },
      { habits: new Set([fingerprint(closing)]) },
    );
    expect(text).toBe('Olá');
  });
});

describe('an earlier mail', () => {
  const BLOCKS = [
    'Nuo: Bo <bo@example.net>\nIšsiųsta: 2030 m. birželio 3 d. 09:12\nKam: ana@example.org\nTema: Porto',
    '----- Pārsūtīts ziņojums -----\nTemats: Porto\nDatums: 3.06.2030 09:12\nNo: Bo <bo@example.net>\nKam: ana@example.org',
    'Začiatok preposlanej správy:\n\n> Od: Bo <bo@example.net>\n> Predmet: Porto\n> Dátum: 3. júna 2030, 9:12\n> Pre: ana@example.org',
    'Frá: Bo <bo@example.net>\nSent: 3. júní 2030 09:12\nTil: ana@example.org\nEfni: Porto',
    '----- Edelleenlähetetty viesti ----- Lähettäjä: Bo <bo@example.net>Vastaanottaja: Ana <ana@example.org>Lähetetty: 3. kesäkuuta 2030 klo 9.12.00 UTC+3Aihe: Porto',
    '----- Persiųstas laiškas ----- Nuo: Bo <bo@example.net>Kam: Ana <ana@example.org>Išsiųsta: 2030-06-03 09:12:00 GMT+3Tema: Kitas',
    'Bonifatius Mustermann-Beispiel <bo@example.net> kirjoitti 3.6.2030 klo\n9.12:',
    'Bonifatius Mustermann-Beispiel <bo@example.net> ezt írta (időpont: 2030.\njún. 3., H, 9:12):',
    '2030-06-03 09:12, Bo <bo@example.net> rašė:',
  ];

  it.each(BLOCKS)('below %j is posted in a forward, and trimmed from a reply', async (block) => {
    const text = `Olá\n\n${block}\n\nNota: ponte`;
    expect(await textOf({ ...THREAD, subject: 'Fwd: Porto', text })).toBe('Olá Nota: ponte');
    // A forward is one whatever its subject says.
    if (!/preposlanej|Edelleen/.test(block))
      expect(await textOf({ ...THREAD, subject: 'Re: Porto', text })).toBe('Olá');
  });

  it('is known by the element that Outlook marks, without an address', async () => {
    const html =
      '<p>Olá</p><hr><div id="divRplyFwdMsg">Nga: Bo<br>Dërguar: e hënë<br>Për: Ana<br>Lënda: Porto</div><p>Old</p>';
    expect(await textOf({ ...THREAD, subject: 'RE: Porto', html })).toBe('Olá');
  });

  it.each([
    ['Am 03.06.2030 um 09:12 schrieb Bo <bo@example.net>:\n\nWir sind zurück.', 'Wir sind zurück.'],
    ['Le 3 juin 2030 à 09:12, Bo <bo@example.net> a écrit :\nNous voilà.', 'Nous voilà.'],
    ['Das stand am Tor.\n\n> Tritt ein, bring Glück herein', 'Das stand am Tor. Tritt ein, bring Glück herein'],
    ['<p>Lido no cais.</p><blockquote>Navegar é preciso</blockquote>', 'Lido no cais. Navegar é preciso'],
    ['Olá\n\n> Hallo Ana,\n> der Schlüssel liegt im Hof.', 'Olá'],
    ['Olá\n\n> Ring me on +44 20 7946 0000', 'Olá'],
  ])('is told from the author’s words in %j', async (source, text) =>
    expect(await textOf({ ...THREAD, subject: 'Re: Porto', ...bodyOf(source) })).toBe(text),
  );
});

describe('a picture', () => {
  const embed = async (width, height) => ({ filename: 'p.jpg', cid: 'p', content: await picture({ width, height }) });

  it.each([
    ['<div data-smartmail="gmail_signature"><img src="cid:p" width="90">Ana</div>', 1200, 1200],
    ['<div id="Signature">Ana Silva<br><img src="cid:p"></div>', 500, 500],
    ['<div id="Signature">Ana Silva<br><img src="cid:p" width="600" height="150"></div>', 1600, 400],
    ['<p>Mit freundlichen Grüßen<br>Ana<br><img src="cid:p" width="100" height="100"></p>', 600, 600],
    ['<p>Ana Silva<br><img src="cid:p" width="180" height="60"><br>Tél. 06 00 00 00 00</p>', 180, 60],
    ['<p>Ana Silva</p><p>Einkauf</p><p><img src="cid:p" width="140"></p><p>www.example.org</p>', 400, 400],
    ['<p></p><p><img src="cid:p" style="width:.9in;height:.9in">Ana Silva<br>Mobil: 0171 0000000</p>', 400, 400],
    ['<div id="LPBorder_GTaHR0"><img src="cid:p"><a href="https://example.org">Hütten</a></div>', 1200, 630],
    ['<div class="apple-rich-link"><img src="cid:p"><a href="https://example.org">Refuges</a></div>', 1200, 630],
  ])('in %j is no photo', async (html, width, height) => {
    const { roles } = await draft({ html: `<p>Olá</p>${html}`, attachments: [await embed(width, height)] });
    expect(roles).toEqual({ 'p.jpg': 'decoration' });
  });

  it('that a phone put in its signature’s element is a photo', async () => {
    const html = '<p>Olá</p><div id="AppleMailSignature"><img src="cid:p"><br>Enviado do meu iPhone</div>';
    const { roles } = await draft({ html, attachments: [await embed(640, 480), photo] });
    expect(roles['p.jpg']).toBe('photo');
  });

  it.each(['blob:null/1', 'webkit-fake-url://1/a.jpg'])('at the address %s is the attached one', async (address) => {
    const { layout, remarks } = await draft({ html: `Um<img src="${address}">Dois`, attachments: [photo] });
    expect([layout, remarks]).toEqual([['Um', ['IMG_0412.jpg'], 'Dois'], []]);
  });
});

it.each([
  ['DSC_0001', 'Maré'],
  ['Emailing: IMG_0412', 'Maré'],
  ['Wysyłanie wiadomości e-mail: IMG_0412.jpg', 'Maré'],
  ['Redir.: Munte', 'Munte'],
  ['Day 3: IMG_0412', 'Day 3: IMG_0412'],
  ['Sunset', 'Sunset'],
])('the subject %j gives the title %j', async (subject, title) => {
  const attachments = [photo, { filename: 'Sunset.txt', content: 'x' }];
  expect((await draft({ subject, text: 'Maré\n\nOlá', attachments })).title).toBe(title);
});

it.each([
  'Your message is ready to be sent with the following file or link\nattachments:\n\nIMG_0412\n\nNote: To protect against computer viruses, some files may be blocked.',
  'Die Nachricht kann jetzt mit folgender Anlage gesendet werden:\n\nIMG_0412.jpg\n\nHinweis: Zum Schutz vor Computerviren werden manche Anlagen gesperrt.',
])('what Windows writes in %j is trimmed', async (text) =>
  expect(await textOf({ text: `Olá\n\n${text}`, attachments: [photo] })).toBe('Olá'),
);

it.each([
  ['<p>Gut <font face="Wingdings"><b>J</b></font></p>', 'Gut 🙂'],
  ['<p>Paris <span style="font-family:Wingdings">\uf0e8</span> Lyon à pied</p>', 'Paris ⇒ Lyon à pied'],
  ['<font face="Wingdings"><span style="font-family:Arial">J</span></font>', 'J'],
])('the Wingdings of %j read %j', async (html, text) => expect(await textOf({ html })).toBe(text));

it.each([
  'https://nam02.safelinks.protection.outlook.com/?url=https%3A%2F%2Fexample.org%2Fa%3Fb%3D1&data=05%7Cana%40example.org&reserved=0',
  'https://urldefense.proofpoint.com/v2/url?u=https-3A__example.org_a-3Fb-3D1&d=DwM&e=',
  'https://urldefense.com/v3/__https://example.org/a*b=1__;Pw!!abc$',
])('the link %s is restored', async (link) => {
  expect(await textOf({ text: `Voir ${link}.` })).toBe('Voir https://example.org/a?b=1.');
  const { html } = await draft({ html: `<a href="${link.replaceAll('&', '&amp;')}">Weg</a>` });
  expect(html).toContain('href="https://example.org/a?b=1"');
});

it.each(['Date: 3. Mai', 'Date: 07/08/2030'])('a diary keeps its line %j, and waits for review', async (line) =>
  expect(await draft({ text: `${line}\nOlá` })).toMatchObject({ text: `${line}\nOlá`, mustReview: true }),
);

describe('a satellite messenger', () => {
  it.each([
    [
      'no.reply.inreach@garmin.com',
      'Camp two.\n\nDen Standort ansehen oder Ana antworten:\nhttps://inreachlink.com/abc\n\nAna hat diese Nachricht gesendet von: Breite 46.1 Länge 8.2',
    ],
    [
      'no.reply.inreach@garmin.com',
      'Camp two.\n\nAna sent this message from: Lat 46.100000 Lon 8.200000\n\nDo not reply directly to this message.',
    ],
    [
      'ana@example.org',
      'Camp two. View the location or send a reply to Ana: https://eur.explore.garmin.com/textmessage/txtmsg?extId=1',
    ],
    [
      'noreply@findmespot.com',
      'Device Name: Ana\nLatitude: 46.10000\nLongitude: 8.20000\nGPS location Date/Time: 06/03/2030 09:12:00 CEST\n\nMessage: Camp two.\n\nClick the link below to see where I am located.\nhttp://fms.ws/abc/46.1N/8.2E\n\nFindMeSPOT.com',
    ],
    ['ana@zoleo.com', 'Camp two. My location is 46.10000, 8.20000'],
  ])('at %s gives only its message of %j', async (from, text) =>
    expect(await textOf({ from, text })).toBe('Camp two.'),
  );

  it('is not an author who shares a link or a position', async () => {
    const text = `Follow us:\nhttps://inreachlink.com/abc\n\nThe hut is at 46.10000, 8.20000. ${STORY}`;
    expect(await textOf({ text })).toBe(flat(text));
  });
});

it.each([
  entity('Content-Type: text/vnd.google.email-reaction+json', '{"emoji":"👍","version":1}'),
  entity(['Content-Type: text/plain; charset=utf-8', 'Content-Disposition: reaction'], '👍'),
  entity(
    'Content-Type: text/html',
    '<img src="https://outlook-1.cdn.office.net/assets/reaction/like.png">Ana hat reagiert:',
  ),
])('an emoji reaction is automatic (%#)', async (part) => {
  const raw = multipart('alternative', [entity('Content-Type: text/plain', 'Ana'), part], [`From: ${FROM}`]);
  expect((await draftOf(raw)).automatic).toBe('reaction');
});

describe('an MMS gateway', () => {
  it.each([
    '...',
    'Sprint',
    'Subject: my cat',
    'You can reply when you land',
    'You have a message from Grandma',
    '© 2030 Ana. All rights reserved',
    '2030 06 03',
  ])('leaves the caption %j', async (text) =>
    expect(await textOf({ from: '15555550100@mms.example.org', text })).toBe(text),
  );

  it('is not any sender with a number for a name', async () => {
    const { roles } = await draft({
      from: '20301234@student.example.edu',
      text: 'Olá',
      attachments: [{ filename: 'notes.txt', content: 'Private' }],
    });
    expect(roles).toEqual({ 'notes.txt': 'file' });
  });
});
