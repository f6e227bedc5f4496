import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeText } from './decode-text.js';

const RUSSIAN = 'Сегодня мы долго гуляли по набережной и смотрели на корабли в порту.';
const SAMPLES = [
  ['windows-1252', 'Un café à Noël, “très” bon – 5 €'],
  ['koi8-r', RUSSIAN],
  ['windows-1251', RUSSIAN],
  ['iso-8859-7', 'Σήμερα περπατήσαμε για πολλή ώρα στην παραλία και είδαμε τα πλοία στο λιμάνι.'],
  ['shift_jis', '今日は海の近くを長い時間歩いて、港の船を見ました。とてもきれいでした。'],
  ['euc-jp', '今日は海の近くを長い時間歩いて、港の船を見ました。とてもきれいでした。'],
  ['gb2312', '今天我们在海边走了很长时间，看了港口里的船，这是一个很好的地方。'],
  ['big5', '今天我們在海邊走了很長時間，看了港口裡的船，這是一個很好的地方。'],
  ['euc-kr', '오늘 우리는 바닷가를 오랫동안 걸으며 항구에 있는 배들을 보았습니다.'],
];

it.each(SAMPLES)('reads %s whether it is labelled rightly, wrongly or not at all', (charset, text) => {
  for (const label of [charset, undefined, 'us-ascii', 'utf-8', 'iso-8859-1', 'nonsense']) {
    expect(decodeText(iconv.encode(text, charset), label), label).toBe(text);
  }
});

it.each(SAMPLES)('reads UTF-8 that is labelled %s', (charset, text) => {
  expect(decodeText(Buffer.from(text), charset)).toBe(text);
});

it.each([
  ['UTF-7', 'Caf+AOk- +- th+AOk-', 'Café + thé'],
  ['unicode-1-1-utf-7', 'Caf+AOk-', 'Café'],
  ['us-ascii', '1+AOk-', '1+AOk-'],
  [undefined, '\x1b$BEl5~\x1b(B', '東京'],
  ['iso-2022-kr', '\x1b$)C\x0e<-?o\x0f!', '서울!'],
  ['hz-gb-2312', '~{11>)~}!', '北京!'],
  ['ks_c_5601-1987', '\xbc\xad\xbf\xef', '서울'],
  ['"ISO-8859-16"', '\xaai', 'Și'],
  ['x-mac-roman', 'Caf\x8e', 'Café'],
  ['cp850', 'Caf\x82', 'Café'],
  ['utf-16', '\xfe\xff\0O\0l\0\xe1', 'Olá'],
  ['utf-8', 'O\0l\0\xe1\0', 'Olá'],
  ['utf-16', 'plain after all', 'plain after all'],
])('reads %s', (label, bytes, text) => {
  expect(decodeText(Buffer.from(bytes, 'latin1'), label)).toBe(text);
});

it.each(['Größe äöüß', 'æøåÆØÅ', 'käännös åäöü', 'éèêëàâîïôùûç éèêëàâîïôùûç'])(
  'does not take %s for another script',
  (text) => {
    for (const label of ['iso-8859-1', undefined]) expect(decodeText(Buffer.from(text, 'latin1'), label)).toBe(text);
  },
);

it.each(['Pozdrowienia znad morza, było pięknie', 'Łódź', 'Wesołych Świąt', 'Zdjęcia są śliczne, miło'])(
  'reads the short Polish text %s without a label',
  (text) => {
    for (const charset of ['windows-1250', 'iso-8859-2']) expect(decodeText(iconv.encode(text, charset))).toBe(text);
  },
);

it.each(['20 m³ for £5', '¿Como estas? ¡Bien!', 'See the note¹ ±2', 'Un cœur'])(
  'does not take %s for Polish',
  (text) => {
    expect(decodeText(iconv.encode(text, 'windows-1252'))).toBe(text);
  },
);

it('keeps UTF-8 that has one broken character', () => {
  expect(decodeText(Buffer.from(RUSSIAN).subarray(1), 'utf-8')).toBe(`\ufffd${RUSSIAN.slice(1)}`);
});
