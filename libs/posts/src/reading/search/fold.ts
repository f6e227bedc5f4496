/** Letters that Unicode does not take apart, as people type them who lack the key, and those that have two forms. */
// prettier-ignore
const PLAIN_LETTERS: Record<string, string> = {
  æ: 'ae', œ: 'oe', ß: 'ss', þ: 'th', ø: 'o', ł: 'l', đ: 'd', ð: 'd', ħ: 'h', ŧ: 't', ŋ: 'n', ı: 'i', ə: 'e',
  ς: 'σ', ך: 'כ', ם: 'מ', ן: 'נ', ף: 'פ', ץ: 'צ', ى: 'ي', ی: 'ي', ک: 'ك', ة: 'ه', ٱ: 'ا',
};
const SPECIAL_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

/** In other scripts a mark is a vowel or makes another letter, and nobody leaves it out. */
const ACCENTS = /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}])\p{M}+/gu;

const DIGRAPHS: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa', đ: 'dj' };

/** A lower-case word without its accents, ligatures and vowel points. */
export function foldLetters(word: string): string {
  if (/^[a-z\d]*$/.test(word)) return word;
  return word
    .normalize('NFD')
    .replace(ACCENTS, '')
    .replace(SPECIAL_LETTER, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

/** `müller` as it stands, as `muller` and as `mueller`. */
export function spellingsOf(word: string): string[] {
  const withDigraphs = word.replace(/[äöüøåđ]/g, (letter) => DIGRAPHS[letter] ?? letter);
  return [...new Set([word, foldLetters(word), foldLetters(withDigraphs)])];
}
