import { decodeText } from '../charsets/decode-text.js';
import { unquote } from '../bytes/quoted-printable.js';

const WORD = /=\?([^?\s]{0,60})\?([bq])\?((?:[^?]|\?(?!=|[bq]\?)){0,4000}?)\?=/gi;

interface Run {
  /** Null outside encoded words. */
  charset: string | null;
  bytes: Buffer[];
  /** Base64 that ended inside a group of four, which the next word may complete. */
  rest: string;
}

/**
 * Decodes a header's value, given as one character a byte. Neighbouring words of one charset are
 * joined before they are read, because mailers split them in the middle of a character.
 */
export function decodeHeaderValue(raw: string, bodyCharset?: string | null): string {
  const runs: Run[] = [];
  let end = 0;
  for (const word of raw.matchAll(WORD)) {
    const [whole, label = '', encoding = '', text = ''] = word;
    const between = raw.slice(end, word.index);
    if (/[^ \t]/.test(between) || (between && end === 0)) runs.push(plain(between));
    end = word.index + whole.length;
    const charset = label.toLowerCase();
    let run = runs.at(-1);
    if (run?.charset !== charset || /utf-?(7|16)/.test(charset)) runs.push((run = { charset, bytes: [], rest: '' }));
    if (/b/i.test(encoding)) addBase64(run, text);
    else run.bytes.push(takeRest(run), unquote(text.replaceAll('_', ' ')));
  }
  runs.push(plain(raw.slice(end)));
  return runs.map((run) => decodeText(Buffer.concat([...run.bytes, takeRest(run)]), run.charset, bodyCharset)).join('');
}

/** The same for a value that is text already, such as a display name or a file name. */
export function decodeWords(text: string): string {
  return text.includes('=?') ? decodeHeaderValue(Buffer.from(text).toString('latin1')) : text;
}

function plain(text: string): Run {
  return { charset: null, bytes: [Buffer.from(text, 'latin1')], rest: '' };
}

function addBase64(run: Run, text: string): void {
  const letters = text.replace(/[^\w+/=-]/g, '');
  // A word that merely lacks its padding leaves zero bits over; one that was cut does not add up by itself.
  if (letters.length % 4 === 0 || /^(.[AQgw]|..[AEIMQUYcgkosw048])$/.test(run.rest)) run.bytes.push(takeRest(run));
  const joined = run.rest + letters;
  const whole = joined.endsWith('=') ? joined.length : joined.length - (joined.length % 4);
  run.bytes.push(Buffer.from(joined.slice(0, whole), 'base64'));
  run.rest = joined.slice(whole);
}

function takeRest(run: Run): Buffer {
  const bytes = Buffer.from(run.rest, 'base64');
  run.rest = '';
  return bytes;
}
