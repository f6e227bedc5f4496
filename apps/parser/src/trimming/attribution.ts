import { BLANK, type Line } from '../body/line.js';
import { anyOf, CLOCK_TIME, MAIL_ADDRESS } from './patterns.js';

const WROTE = anyOf(
  '(?<!\\p{L})(?:wrote|writes|schrieb|a écrit|escribió|escreveu|ha scritto|schreef|skrev|kirjoitti|napisał|pisze|napsal|írta|yazdı|menulis|đã viết|a scris)',
  'писал|пишет|написав|έγραψε|写道|寫道|書きました|のメール|のメッセージ|작성|كتب|כתב|เขียนว่า|ने लिखा',
);
const OPENS = /^(?:-{2,} ?)?(?:on|am|le|el|em|il|in data|op|den|dne|dnia|w dniu|pada|vào|στις|在|於)(?!\p{L})/iu;
const DATE = /(?<!\d)(?:19|20)\d\d(?!\d)|\d{1,2}[./-]\d{1,2}[./-]\d\d/;

/** "On Monday, Ana <ana@example.org> wrote:" */
export interface Attribution {
  /** The index after its last line. */
  end: number;
  /** Whether only a mail client would write it. "In 1854 Thoreau wrote:" is not certain. */
  certain: boolean;
  /** It holds a mail address. */
  addressed: boolean;
}

/** Plain text wraps an attribution over as many as three lines. */
export function attributionAt(lines: Line[], start: number): Attribution | null {
  const first = lines[start] ?? BLANK;
  if (!first.text || first.text.length > 400) return null;
  let text = '';
  for (let index = start; index < start + 3; index++) {
    const line = lines[index] ?? BLANK;
    if (!line.text || line.text.length > 400 || line.cut) return null;
    if (index > start && !goesOn(first, line)) return null;
    text += `${line.quote > first.quote ? '>' : ' '}${line.text}`;
    const certain = certaintyOf(text.replace(/\p{Bidi_Control}/gu, '').trim());
    if (certain !== null) return { end: index + 1, certain, addressed: MAIL_ADDRESS.test(text) };
  }
  return null;
}

/** "As Pessoa wrote:" is the author's sentence. A mail client gives a date, an address or a bare name. */
export function isAuthorsLeadIn(text: string): boolean {
  if (!/[:：]$/.test(text) || /[\d@]/.test(text)) return false;
  if (!WROTE.test(text) || /^(?:as|wie|comme|como|come|zoals|som|как) /iu.test(text)) return true;
  const words = text.replace(WROTE, '').match(/\p{L}[\p{L}'’.-]*/gu) ?? [];
  return words.length > 1 && words.some((word) => /^\p{Ll}{4}/u.test(word));
}

/** The author's own last line may stand right above an attribution, and is no part of it. */
function goesOn(first: Line, line: Line): boolean {
  const opens = DATE.test(first.text)
    ? OPENS.test(first.text) || CLOCK_TIME.test(first.text)
    : first.text.endsWith('<');
  // The `>` that closes a wrapped address looks like a quote mark.
  return opens && !DATE.test(line.text.replace(/\S+@\S+/g, '')) && (line.quote === first.quote || line.text === ':');
}

/** Null if this is no attribution at all. */
function certaintyOf(text: string): boolean | null {
  if (!/(?:[:：]|wrote|-{2})$/.test(text)) return null;
  const addressed = MAIL_ADDRESS.test(text);
  const timed = CLOCK_TIME.test(text) && DATE.test(text);
  if (!WROTE.test(text)) {
    if (!/[:：]$/.test(text) || !(addressed || timed)) return null;
    return addressed && (timed || /^\d\d?\.\d\d?\.\d{4}/.test(text)) && /[>)] ?[:：]$/.test(text);
  }
  if (addressed && (DATE.test(text) || /> ?\S{2,12}(?: \S+)? ?[:：]$/.test(text))) return true;
  if (timed && (OPENS.test(text) || /^\d/.test(text))) return true;
  return /[:：]$|^-{2}.*-{2}$/.test(text) && text.length < 150 ? false : null;
}
