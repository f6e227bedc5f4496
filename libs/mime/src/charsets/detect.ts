import { analyse } from 'chardet';
import { charsetNamed, decodeAs } from './decode-as.js';

export const WESTERN = 'windows-1252';
const LATIN = /^(windows-125[024]|iso-8859-[129])$/i;
/** The accented letters of each Western language. A word in another script fits none of these. */
const ALPHABETS = ['äöüß', 'æøåäöüé', 'àâæçéèêëîïôùûü', 'áéíóúüñ', 'àáâãçéêíóôõú', 'àèéìòù', 'áðéíóúýþæö'];
/** Western charsets have signs such as ³ and ¶ where Polish has letters, and nobody puts those inside a word. */
const SIGN_IN_A_WORD =
  /[a-z\xc0-\xff][\x9f\xa1\xa3\xa5\xb1\xb3\xb6\xb9\xbc\xbf][a-z\xc0-\xff]|[\xa3\xa6\xaf\xb6][a-z\xe0-\xff]{2}/;
const POLISH = /^[\0-\x7fąćęłńóśźż\xa0„“”’–—…°€]*$/i;
const SAMPLE_BYTES = 8192;
/** Below this, letter statistics cannot tell one Latin alphabet from another. */
const ENOUGH_LATIN_BYTES = 120;

/** The likeliest charset of bytes that are neither ASCII nor UTF-8. */
export function detectCharset(bytes: Buffer): string {
  const sample = sampleOf(bytes);
  const latin = !looksNonLatin(sample);
  const polish = latin && polishCharset(sample);
  if (polish) return polish;
  if (latin && sample.length < ENOUGH_LATIN_BYTES) return WESTERN;
  if (isKorean(sample)) return 'cp949';
  for (const { name } of analyse(sample)) {
    const charset = charsetNamed(name);
    if (!charset || /^utf|2022/.test(charset) || LATIN.test(name) !== latin) continue;
    if (!decodeAs(sample, charset).slice(0, -1).includes('\ufffd')) return charset;
  }
  return WESTERN;
}

/** Latin alphabets scatter accented letters among plain ones; other scripts write whole words in high bytes. */
export function looksNonLatin(bytes: Buffer, leastBytes = 4): boolean {
  const runs =
    sampleOf(bytes)
      .toString('latin1')
      .match(/[\x80-\xff]+/g) ?? [];
  const letters = [
    ...new Set(
      runs
        .join('')
        .toLowerCase()
        .match(/[\xdf-\xff]/g),
    ),
  ];
  const onlyLetters = runs.every((run) => /^[\xc0-\xff]+$/.test(run));
  if (onlyLetters && ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))) return false;
  const total = (some: string[]): number => some.reduce((sum, run) => sum + run.length, 0);
  const words = runs.filter((run) => run.length >= 4 && new Set(run).size > 2);
  const kana = runs.length > 3 && runs.filter((run) => /[\x81-\x83]/.test(run)).length * 2 > runs.length;
  return kana || (total(words) >= leastBytes && total(words) * 2 > total(runs));
}

function polishCharset(sample: Buffer): string | undefined {
  if (!SIGN_IN_A_WORD.test(sample.toString('latin1'))) return undefined;
  return ['windows-1250', 'iso-8859-2'].find((charset) => POLISH.test(decodeAs(sample, charset)));
}

/** A subject is too short for statistics, but only Korean keeps to these pairs of bytes and puts spaces between them. */
function isKorean(sample: Buffer): boolean {
  const text = sample.toString('latin1');
  const words = text.match(/[\x80-\xff]+/g) ?? [];
  return (
    words.join('').length >= 10 &&
    /[\x80-\xff] [\x80-\xff]/.test(text) &&
    words.every((word) => /^(?:[\xb0-\xc8][\xa1-\xfe])+$/.test(word))
  );
}

function sampleOf(bytes: Buffer): Buffer {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 256);
  return bytes.subarray(start, start + SAMPLE_BYTES);
}
