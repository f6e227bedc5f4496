import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LANGUAGES, translatorFor } from '#libs/i18n';
import { replyWordsFor } from '#libs/notices';
import { readCommand } from './command.js';
import { fold } from './phrases.js';
import { isDoubtful, isRefusal } from './second-thoughts.js';
import { vocabularyOf } from './vocabulary.js';

const ACTIONS = ['publish', 'reject', 'unpublish'];
const read = (words, ...languages) => readCommand(words, vocabularyOf(languages));
const wordsFor = (language, word) => replyWordsFor(translatorFor(language), word);
const consents = (command) => command?.action === 'publish' || command?.answer === 'yes';

/** Ways to say publish, ways to say yes, a title's line, replies that are no consent, and second thoughts. */
const TABLE = {
  ar: [
    'انشر|نعم، انشره من فضلك|أنشر الآن|اُنْشُر',
    'نعم|نعم، شكراً',
    'العنوان: X',
    'لا تنشر|انشر غداً|نعم، ولكن|نعم؟|إلغاء النشر|لا، انشر',
    'انتظر قليلا|لا تنشره|لاحقاً',
  ],
  de: [
    'Veröffentlichen|VEROFFENTLICHEN|Bitte jetzt veroeffentlichen!|Ja, veröffentlichen',
    'Ja|JA!|Ja, gerne. Danke',
    'Titel: X',
    'nicht veröffentlichen|Ja, aber…|Ja?|Ja…|Ja ja|Morgen veröffentlichen|Veröffentlicht|Jein',
    'Doch nicht|Warte mal|Erst übermorgen',
  ],
  en: [
    'Publish it now|Yes, publish',
    'Yes|yes please|Yep, looks good 👍',
    'TITLE: X',
    'Yes, I will look tomorrow|Yes?|Yes but|OK|Thanks|👍|Yeah yeah|"Yes"|Yes\nNo|No\npublish',
    'Not yet|Hold on|Actually no',
  ],
  es: [
    'Publicar|Sí, publícalo ya|publicalo por favor|Si, publicar',
    'Sí|si|¡Sí, gracias!|Si por favor',
    'titulo: X',
    'No publicar|Publicar si vale|Si vale|¿Sí?|Sí, pero mañana|Publicado|Ja',
    'Todavía no|No lo publiques|Espera',
  ],
  fr: [
    'Publier|Oui, publiez-le s’il vous plaît',
    'Oui|Oui, merci !',
    'Titre : X',
    'Ne pas publier|Publier si OK|Si d’accord, publier|Oui mais|Oui ?|Publié|Merci|Si',
    'Pas encore|Attendez|En fait non',
  ],
  he: [
    'פרסם|כן, לפרסם בבקשה|פַּרְסֵם',
    'כן|\u200fכן, תודה',
    'כותרת: X',
    'לא לפרסם|אל תפרסם|כן, אבל|כן?|פרסם מחר|בטל פרסום',
    'רגע|עדיין לא|אל תפרסם',
  ],
  it: [
    'Pubblica|Sì, pubblicalo pure',
    'Sì|Si, grazie',
    'Titolo: X',
    'Non pubblicare|Sì, ma domani|Si pubblica|Sì?|Pubblicato',
    'Aspetta|Non ancora|Meglio di no',
  ],
  ja: [
    '公開|公開してください。|はい、公開でお願いします！',
    'はい|はい。|はい、お願いします',
    'タイトル：X',
    '公開しないで|非公開|公開？|はい、でも|明日公開|「公開」|未公開',
    'やっぱりやめます|ちょっと待って|保留で',
  ],
  ko: [
    '게시|네, 게시해 주세요.',
    '네|예, 감사합니다',
    '제목: X',
    '게시하지 마세요|게시 안 함|게시 취소|네?|네, 하지만|내일 게시',
    '잠깐만요|아직이요|게시하지 마세요',
  ],
  nl: [
    'Publiceren|Ja, publiceer het nu',
    'Ja|Ja graag',
    'Titel: X',
    'Niet publiceren|Ja, maar|Ja?|Morgen publiceren',
    'Toch niet|Wacht even|Liever niet',
  ],
  pt: [
    'Publicar|Sim, publique já, por favor',
    'Sim|Sim, obrigada',
    'Título: X',
    'Não publicar|nao publique|Sim, mas|Sim?|Já|Publicar se ok',
    'Ainda não|Afinal não|Melhor não',
  ],
  ru: [
    'Опубликовать|Да, публикуйте, пожалуйста',
    'Да|ДА, спасибо!',
    'Заголовок: X',
    'Не публиковать|Да нет|Да, но|Да?|Опубликовать завтра',
    'Подождите|Я передумала|Пока не надо',
  ],
  zh: [
    '发布|请发布。|好的，发布吧！|是，发布',
    '是|是的，谢谢|可以。',
    '标题：X',
    '不发布|不要发布|请勿发布|发布吗|取消发布|不是|是吗|不可以|是不是|是，但是',
    '等一下|先别发|暂不',
  ],
  'zh-Hant': [
    '發布|請發佈。',
    '是|對，謝謝',
    '標題：X',
    '不發布|別發佈|取消發佈|不對|對嗎|對不起|可以？',
    '先別|暫時不要|晚點再說',
  ],
};

describe.each(LANGUAGES)('In %s', (language) => {
  const [publishing, agreeing, [title], withholding, thoughts] = TABLE[language].map((list) => list.split('|'));

  it('a reply publishes, agrees and sets a title', () => {
    for (const words of [...publishing, 'publish']) expect(read(words, language), words).toEqual({ action: 'publish' });
    for (const words of [...agreeing, 'yes']) expect(read(words, language), words).toEqual({ answer: 'yes' });
    expect(read(title, language)).toEqual({ title: 'X' });
  });

  it('a negation, a condition or a question is no consent', () => {
    expect(withholding.filter((words) => consents(read(words, language)))).toEqual([]);
  });

  it('second thoughts and a no are seen, even in a signature', () => {
    expect([...thoughts, ...wordsFor(language, 'reject')].filter((words) => !isRefusal(words))).toEqual([]);
    expect(isDoubtful(wordsFor(language, 'no')[0])).toBe(true);
  });

  it('each word of the catalogue does what it is listed for', () => {
    const check = (word, lineOf, command) =>
      wordsFor(language, word).forEach((one) => expect(read(lineOf(one), language), one).toEqual(command));
    for (const action of ACTIONS) check(action, String, { action });
    for (const answer of ['yes', 'no']) check(answer, String, { answer });
    check('title', (label) => `${label}: X`, { title: 'X' });
    check('tags', (label) => `${label}: a، b、c`, { tags: ['a', 'b', 'c'] });
    check('reason', (label) => `reject\n${label}: X`, { action: 'reject', reason: 'X' });
  });
});

it('gives no word two meanings, whichever languages meet', () => {
  const meanings = new Map();
  for (const language of LANGUAGES)
    for (const word of [...ACTIONS, 'yes', 'no', 'title', 'tags', 'reason'])
      for (const one of wordsFor(language, word).map(fold)) {
        expect(meanings.get(one) ?? word, one).toBe(word);
        meanings.set(one, word);
      }
});

it.each([
  ['Ja', ['en'], false],
  ['Veröffentlichen', ['en'], false],
  ['Ja', ['en', 'en', 'de-AT'], true],
  ['Ja', ['es', 'es', 'de'], false],
  ['Já', ['pt', 'pt', 'nl'], false],
  ['Ja', ['de', 'es', 'es'], true],
  ['Si', ['fr', 'fr', 'it'], false],
  ['Veröffentlichen', ['es', 'es', 'de'], true],
  ['Sí, ano', ['es'], false],
])('takes %j in %j as consent: %s', (words, languages, expected) => {
  expect(consents(read(words, ...languages))).toBe(expected);
});

const language = fc.constantFrom(...LANGUAGES);
const said = (...words) =>
  language.chain((one) => fc.tuple(fc.constant(one), fc.constantFrom(...words.flatMap((word) => wordsFor(one, word)))));

it('reads a word the same in capitals, in full width, without accents and with any full stop', () => {
  const typings = fc.subarray([
    (text) => text.toUpperCase(),
    (text) => text.normalize('NFD').replace(/[\u0300-\u036f]/g, ''),
    (text) => text.replace(/[A-Za-z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0)),
    (text) => `\u2068${text}\u2069`,
  ]);
  const stop = fc.constantFrom('', '.', '!', '。', '！', '｡', '．', '\u3000');
  fc.assert(
    fc.property(said(...ACTIONS, 'yes', 'no'), typings, stop, ([own, word], changes, end) => {
      expect(read(changes.reduce((text, change) => change(text), word) + end, own)).toEqual(read(word, own));
    }),
    { numRuns: 1000 },
  );
});

it('finds no consent beside a no, a doubt, a question mark or an unknown word of any language', () => {
  const other = fc.oneof(
    said('no').map(([, word]) => word),
    fc.constantFrom('?', '？', '؟', '👎', ...Object.values(TABLE).flatMap((row) => row[4].split('|'))),
    fc.stringMatching(/^[qzжש猫]{2,6}$/),
  );
  const gap = fc.constantFrom('', ' ', ', ', '。', '\n');
  fc.assert(
    fc.property(
      said('publish', 'yes'),
      language,
      other,
      gap,
      fc.boolean(),
      ([own, word], blog, more, between, first) => {
        expect(consents(read(first ? word + between + more : more + between + word, own, blog))).toBe(false);
      },
    ),
    { numRuns: 2000 },
  );
});
