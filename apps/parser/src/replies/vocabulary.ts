import { catalogueLanguage, LANGUAGES, translatorFor } from '#libs/i18n';
import { type ActionWord, type ReplyWord, replyWordsFor } from '#libs/notices';
import { fold, patternOf, phrasesIn } from './phrases.js';

export type PlainAnswer = 'yes' | 'no';

/** Folded words, what each means, and a pattern that finds them. */
export interface WordList<Meaning> {
  meanings: Map<string, Meaning>;
  pattern: RegExp;
}

/** The words that one reply is read by. */
export interface Vocabulary {
  actions: WordList<ActionWord>;
  answers: WordList<PlainAnswer>;
  fields: WordList<'title' | 'tags' | 'reason'>;
  objects: RegExp;
  courtesy: RegExp;
}

/** There are only so many, since a reply has at most three languages. */
const vocabularies = new Map<string, Vocabulary>();

/** The first of these BCP 47 tags is the language of the notice that is answered. English always counts. */
export function vocabularyOf(tags: string[] = []): Vocabulary {
  const languages = [...new Set([...tags.map(catalogueLanguage), 'en'])];
  const key = languages.join();
  const vocabulary = vocabularies.get(key) ?? {
    actions: wordList(meaningsIn(languages, ['publish', 'reject', 'unpublish'])),
    answers: wordList(plainAnswersIn(languages)),
    fields: wordList(meaningsIn(languages, ['title', 'tags', 'reason'])),
    objects: patternOf(phrasesIn(languages, 'objects')),
    courtesy: patternOf(phrasesIn(languages, 'courtesy')),
  };
  vocabularies.set(key, vocabulary);
  return vocabulary;
}

/** Leaves out other languages' words for publishing: "pública" is in many a signature. Their refusals list the verb. */
export const ACTION_MENTION = wordList([
  ...meaningsIn(['en'], ['publish']),
  ...meaningsIn(LANGUAGES, ['reject', 'unpublish']),
]).pattern;

/** A Spanish writer's "ja" is a laugh, also on a German blog. It is a yes only if the notice was German. */
function plainAnswersIn(languages: string[]): [string, PlainAnswer][] {
  const falseYes = phrasesIn(languages, 'falseYes');
  const ofOthers = meaningsIn(languages.slice(1), ['yes', 'no']).filter(([word]) => !falseYes.includes(word));
  return [...ofOthers, ...meaningsIn(languages.slice(0, 1), ['yes', 'no'])];
}

function meaningsIn<Word extends ReplyWord>(languages: readonly string[], words: Word[]): [string, Word][] {
  return languages.flatMap((language) =>
    words.flatMap((word) =>
      replyWordsFor(translatorFor(language), word).map((one): [string, Word] => [fold(one), word]),
    ),
  );
}

function wordList<Meaning>(entries: [string, Meaning][]): WordList<Meaning> {
  return { meanings: new Map(entries), pattern: patternOf(entries.map(([word]) => word)) };
}
