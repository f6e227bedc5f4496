// Mails of a given size, as streams. They repeat one block, so making them costs next to nothing.
import { randomBytes } from 'node:crypto';

const HEAD = 'From: ana@example.org\r\nSubject: Lisbon\r\n';
const JPEG_START = Buffer.from([0xff, 0xd8, 0xff, 0xe0, 0, 2]);
const noise = randomBytes(57 * 840);
const base64 = noise.toString('base64').replace(/.{76}/g, '$&\r\n');

function* repeated(text, bytes) {
  const block = Buffer.from(text.repeat(Math.ceil(65_536 / text.length)), 'latin1');
  for (let left = bytes; left > 0; left -= block.length) yield Buffer.from(block.subarray(0, left));
}

function* jpeg(bytes, seed = 0) {
  yield Buffer.concat([JPEG_START, Buffer.from(String(seed).padStart(3))]).toString('base64');
  yield* repeated(base64, bytes);
}

function* photos(bytes, count, textBytes = 80) {
  yield `${HEAD}Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\n`;
  yield* repeated(`${SENTENCE}.\r\n${SENTENCE}.\r\n\r\n`, textBytes);
  for (let index = 0; index < count; index++) {
    yield '\r\n--b\r\nContent-Type: image/jpeg\r\nContent-Transfer-Encoding: base64\r\n\r\n';
    yield* jpeg(bytes / count, index);
  }
  yield '\r\n--b--\r\n';
}

const single = (headers, text) =>
  function* (bytes) {
    yield `${HEAD}${headers}\r\n\r\n`;
    yield* repeated(text, bytes);
  };
const plain = (text) => single('Content-Type: text/plain', text);
const html = (text) => single('Content-Type: text/html', text);
const SENTENCE = 'We took the tram up the hill, and walked down through the old town to the river';

/** Those whose size is that of their attachments. */
export const ATTACHMENTS = {
  'one photo': (bytes) => photos(bytes, 1),
  '40 photos': (bytes) => photos(bytes, 40),
  '40 photos and the most text': (bytes) => photos(bytes * 0.967, 40, bytes * 0.033),
  *'photos in an attached mail'(bytes) {
    yield `${HEAD}Content-Type: multipart/mixed; boundary=a\r\n\r\n--a\r\nContent-Type: message/rfc822\r\n\r\n`;
    yield* photos(bytes, 40);
    yield '--a--\r\n';
  },
  *'a data: URI'(bytes) {
    yield `${HEAD}Content-Type: text/html\r\n\r\n<img src="data:image/jpeg;base64,`;
    yield* jpeg(bytes);
    yield '">';
  },
  *'many small files'(bytes) {
    yield `${HEAD}Content-Type: multipart/mixed; boundary=b\r\n\r\n`;
    for (let index = 0; index < bytes / 157_000; index++) {
      yield `\r\n--b\r\nContent-Type: application/pdf\r\n\r\n${index}`;
      yield* repeated(base64, 156_000);
    }
  },
  'a quoted-printable file': single(
    'Content-Type: application/pdf\r\nContent-Transfer-Encoding: quoted-printable',
    `${SENTENCE}=\r\n`,
  ),
};

/** Those that are all text. */
export const TEXTS = {
  'plain prose': plain(`${SENTENCE}.\r\n${SENTENCE}, ${SENTENCE}: https://example.org/\r\n\r\n`),
  'HTML prose': html(`<p>${SENTENCE}, ${SENTENCE}. ${SENTENCE}, <b>${SENTENCE}</b></p>`),
  'quoted replies': plain(`On 3 Jun 2030 at 09:12, Bea <bea@example.net> wrote:\r\n> ${SENTENCE}\r\n${SENTENCE}\r\n`),
  'one line of broken directives': plain(`[title ${SENTENCE} #img1 caption=" <a.b `),
  'empty HTML elements': html('<div><b></b></div>'),
};
