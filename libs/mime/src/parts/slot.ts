import type { MailHeaders } from '../headers/mail-headers.js';
import type { Slot } from './mime-part.js';

const KNOWN_KIND = /^(text|image|audio|video|application|message|multipart|font|model)\/./;
const PICTURE_IN_BASE64 = /^(\/9j\/|iVBORw0KGgo|R0lGOD)[\w+/]{40}/;
const SENTENCE = /^\s*[^\s=]{1,20} [^\s=]{1,20} \S/;

/** `depth` is that of a part with no parent. */
export function slotFor(headers: MailHeaders, parent: Slot | null, depth: number): Slot {
  const type = typeOf(headers, parent);
  const isPage = parent?.type === 'multipart/related' && type === 'text/html';
  const inBodysPlace = !parent || parent.type === 'multipart/alternative' || isPage;
  return { headers, type, inBodysPlace, depth: parent ? parent.depth + 1 : depth };
}

/** As declared, unless the start of the body plainly says otherwise. */
export function encodingOf({ headers, type }: Slot, start: string): 'base64' | 'quoted-printable' | 'binary' {
  const declared = headers.get('content-transfer-encoding') ?? '';
  if (/base-?64/i.test(declared)) return type.startsWith('text/') && SENTENCE.test(start) ? 'binary' : 'base64';
  if (type.startsWith('image/') && PICTURE_IN_BASE64.test(start)) return 'base64';
  return /quoted.?printable/i.test(declared) ? 'quoted-printable' : 'binary';
}

function typeOf(headers: MailHeaders, parent: Slot | null): string {
  if (parent?.type === 'multipart/digest' && headers.all('content-type').length === 0) return 'message/rfc822';
  const { value } = headers.contentType;
  if (value === 'application/xhtml+xml') return 'text/html';
  // RFC 2045 reads a type that makes no sense as plain text.
  return !KNOWN_KIND.test(value) || (!parent && value === 'text/markdown') ? 'text/plain' : value;
}
