import { type Field, MailHeaders } from './mail-headers.js';

export const FIELD_START = /^([!-9;-~]{1,200})[ \t]*:/;
/** What a saved file may have before its first header: a BOM, blank lines, an mbox `From ` line. */
export const LEAD_IN = /^(?:\xef\xbb\xbf)?[\r\n \t]*(?:>?From (?![ \t]*:)[^\r\n]*(?:\r*\n|\r))?/;
/** A text-mode copy of a CRLF file ends its lines in CR CR LF. */
const LINE_END = /\r{0,2}\n|\r/;

/** Reads a mail's headers, up to the first empty line. Any bytes will do: see `isMail`. */
export function parseHeaders(head: Buffer): MailHeaders {
  const wide = utf16Of(head);
  const bytes = wide ? Buffer.from(new TextDecoder(wide).decode(head)) : head;
  return new MailHeaders(parseFields(bytes.toString('latin1').replace(LEAD_IN, '')));
}

/** Notepad and PowerShell save text as UTF-16, behind a BOM. */
export function utf16Of(start: Buffer): 'utf-16le' | 'utf-16be' | null {
  const mark = start.toString('hex', 0, 2);
  return mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : null;
}

export function parseFields(text: string): Field[] {
  const fields: Field[] = [];
  for (const line of text.split(LINE_END)) {
    if (line === '') break;
    const [start, name] = FIELD_START.exec(line) ?? [];
    const last = fields.at(-1);
    if (start && name) fields.push({ name: name.toLowerCase(), raw: line.slice(start.length) });
    else if (last && /^[ \t]/.test(line)) last.raw += line;
    // Some mailers fold without indenting, which shows in a value that cannot have ended.
    else if (last && (/[;,] *$/.test(last.raw.slice(-4)) || line.startsWith('=?'))) last.raw += ` ${line}`;
  }
  return fields.map(({ name, raw }) => ({ name, raw: trimBlanks(raw) }));
}

/** `trim` would also take the byte A0, which ends many UTF-8 characters. */
function trimBlanks(raw: string): string {
  let end = raw.length;
  while (raw[end - 1] === ' ' || raw[end - 1] === '\t') end--;
  return raw.slice(0, end).replace(/^[ \t]+/, '');
}
