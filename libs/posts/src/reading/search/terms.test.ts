import fc from 'fast-check';
import { expect, it } from 'vitest';
import { indexTerms, queryTerms } from './terms.js';

function finds(query: string, text: string, language = 'en') {
  const [terms, groups] = [new Set(indexTerms(text, language)), queryTerms(query)];
  return groups.length > 0 && groups.every((group) => group.some((term) => terms.has(term)));
}

const sets = (text: string) => text.split(', ').map((set) => set.split(' '));

it.each([
  ['en', "Thomas Thomas's Thomas’s Thomas´s, O'Brien OBrien O’Brien, city cities, walk walking walks"],
  ['en', 'leaf leaves, knife knives, child children, woman women, bus buses, goose geese, tomato tomatoes'],
  ['en', 'cœur coeur, Ærø aero, Straße STRASSE, ﬁsh fish, Łódź lodz, Þór thor, İstanbul ISTANBUL, ｉＰｈｏｎｅ iphone'],
  ['en', 'København Kobenhavn, København Koebenhavn, Müller Mueller, Müller muller, café cafe\u0301 cafe'],
  ['fr', "Arles d'Arles d’Arles, église L'église eglises, cheval chevaux, château chateaux, ici jusqu’ici"],
  ['it', "oro dell'oro, lago laghi"],
  ['de-AT', 'Haus Häuser Häusern, Kind Kindern, Foto Fotos, Museum Museen, Freundin Freundinnen, Fuß Füße'],
  ['es', 'canción canciones cancion, luz luces'],
  ['pt', 'coração corações, viagem viagens, animal animais'],
  ['nl', 'huis huizen, boom bomen, kind kinderen'],
  ['ca', 'muntanya muntanyes'],
  ['id', 'jalan berjalan'],
  ['tr', 'kitap kitaplar, İzmir İzmir’de'],
  ['en', 'музей музея музеи музеев музеями музее, вокзал вокзале, Москва МОСКВЕ Москвой, ёлка елки'],
  ['en', 'отец отца, девушка девушек, гулять гуляли, красивый красивая красивыми, море моря морем'],
  ['en', 'δρόμος ΔΡΟΜΟΣ δρόμοι δρόμου'],
  ['en', 'كتاب الكتاب والكتاب بالكتاب كِتَاب كتـاب, مدرسة المدرسه للمدرسة, سيارة سيارات, أحمد احمد, ٢٠٢٦ 2026'],
  ['en', 'ירושלים בירושלים לירושלים, בית הבית, ילד ילדים הילדים, תמונה תמונות, שלום שָׁלוֹם, צה"ל צה״ל צהל'],
  ['en', 'カメラ ｶﾒﾗ かめら'],
  ['en', '👍 👍🏽 👍🏿, ❤ ❤️, ☝️ ☝🏻, 1️⃣ 1\u20e3, 👩‍🚀 👩🏾‍🚀'],
])('on a blog in %s, finds each of these by the others of its set: %s', (language, text) => {
  const missed = sets(text).flatMap((set) =>
    set.flatMap((query) => set.filter((word) => !finds(query, word, language)).map((word) => `${query} ${word}`)),
  );
  expect(missed).toEqual([]);
});

it.each([
  ['Haus', 'Wir haben die alten Häuser am Fluss gesehen'],
  ['cheval', 'Les chevaux dans les champs'],
  ['紅葉 京都', '京都の紅葉を見た'],
  ['猫', '我的猫很可爱'],
  ['iphone 撮影', 'iPhoneで撮影'],
  ['葛城', '葛\u{e0100}城山'],
  ['서울', '서울에서'],
  ['ทะเล', 'ไปเที่ยวทะเลกัน'],
  ['ים', 'היינו בים'],
  ['بحر', 'وبحر'],
  ['cat 🐈', 'my cat🐈🐕'],
  ['🏃', '🏃🏽‍♀️'],
  ['🇵🇹', '🇪🇸🇵🇹'],
  ['lego', 'Lego™'],
  ['C++', 'in c++, mostly'],
  ['Donaudampfer', 'Donau\u00addampfer'],
])('finds by “%s” the text “%s”, which is not in the blog’s language', (query, text) => {
  expect(finds(query, text, 'sv')).toBe(true);
});

it.each([
  ['care', 'We went there in the car with the children'],
  ['東京', '東北の京菓子'],
  ['かぎ', 'かき'],
  ['🐈', '🐕'],
  ['cat 🐈', 'cat'],
  ['🇸🇵', '🇪🇸🇵🇹'],
  ['👩‍🚀', '👩 🚀'],
  ['C++', 'C and C#'],
  ["d'Arles", "d'Avignon"],
  ['שלום', 'כלום'],
  ['музей', 'музыка'],
])('does not find by “%s” the text “%s”', (query, text) => expect(finds(query, text)).toBe(false));

it('finds any text by itself, in any language, with terms that a tsquery can quote', () => {
  const awkward = fc.constantFrom(...'aeßøİ \'’"\\+#بالهובהםйеσ猫カ1\u0301\u200d\ufe0f🏽👩');
  const texts = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: awkward }), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(texts, fc.constantFrom('en', 'de', 'tr', 'ja'), (text, language) => {
      const groups = queryTerms(text);
      expect(finds(text, text, language)).toBe(groups.length > 0);
      for (const term of groups.flat()) expect(term).toMatch(/^[^'\\\s\p{Cc}\p{Cs}]+$/u);
    }),
    { numRuns: 500 },
  );
});
