/** A word keeps its apostrophes. `unspaced` is a run of a script in which no space need end a word. */
export interface SearchToken {
  kind: 'word' | 'unspaced' | 'emoji';
  text: string;
}

const PICTURE = String.raw`\p{Extended_Pictographic}[\ufe0e\ufe0f\p{Emoji_Modifier}\u{e0020}-\u{e007f}]{0,8}`;
const EMOJI = new RegExp(String.raw`(\p{RI}{2}|[\d#*]\ufe0f?\u20e3|${PICTURE}(?:\u200d${PICTURE}){0,9})`, 'u');
const EMOJI_STYLE = /[\ufe0e\ufe0f\p{Emoji_Modifier}]/gu;

const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Myanmar}\p{sc=Khmer}`;
const UNSPACED_LETTER = String.raw`(?=[\p{L}\p{N}\p{M}])[${UNSPACED}]`;
const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}]\p{M}*)+`;
const TOKEN = new RegExp(
  String.raw`((?:${UNSPACED_LETTER})+)|${LETTERS}(?:'${LETTERS})*(?:(?:\+\+|#)(?!\p{L}))?`,
  'gu',
);

/** With the Hebrew marks of abbreviation, which are typed as quotes. */
const APOSTROPHES = /[’‘ʼʻ`´′׳״]|(?<=\p{sc=Hebrew})["”](?=\p{sc=Hebrew})/gu;
const UNSEEN = /[\p{Default_Ignorable_Code_Point}\u0640]/gu;

/** The words and emoji of a text, in lower case and in one width, and the emoji without their skin tones. */
export function searchTokens(text: string): SearchToken[] {
  // Emoji come out first, since normalising would make letters of some.
  return text
    .split(EMOJI)
    .flatMap((piece, index) =>
      index % 2 === 1 ? { kind: 'emoji', text: piece.replace(EMOJI_STYLE, '') } : wordsIn(piece),
    );
}

function wordsIn(text: string): SearchToken[] {
  const plain = text
    .replace(APOSTROPHES, "'")
    .replace(/(?<!\p{sc=Thai}|\p{sc=Khmer}|\p{sc=Lao}|\p{sc=Myanmar})\u200b/gu, ' ')
    .replace(UNSEEN, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[ァ-ヶ]/g, (katakana) => String.fromCharCode(katakana.charCodeAt(0) - 0x60));
  return Array.from(plain.matchAll(TOKEN), ([token, unspaced]) => ({
    kind: unspaced ? 'unspaced' : 'word',
    text: token,
  }));
}
