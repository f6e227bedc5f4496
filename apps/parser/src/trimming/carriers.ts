import type { FilePart, MimePart } from '#libs/mime';
import { sliceLine } from '../body/edit-line.js';
import { ownParts } from '../body/file-index.js';
import { BLANK, cutWhere, hasWords, type Line } from '../body/line.js';
import { anyOf } from './patterns.js';
import { REASONS } from './reasons.js';

const GATEWAY_DOMAIN =
  /@([\w-]+\.)*(mms|sms|txt|pxt|msg|pm|messag|mediamessag|pics?\.|picture|\w*pix|tmomail|vtext|\w+mms\.)/;
const PHONE_NUMBER = /^\+?\d{7,15}(\/type=plmn)?(@|$)/;
/** These give out numbers as mailbox names. */
const MAIL_PROVIDER = /@(qq|163|126|139|gmail|yahoo|outlook|hotmail|icloud)\./;
const MESSAGE =
  '(?:(?:new |mobile |text |picture|photo|video|media|multimedia|mms|pxt|pix|flix| |/|-){0,6}(?:message|mms|pxt|mail))';

/** A line that only announces or frames the message. */
const FRAME = anyOf(
  `^you(?: have|['’]ve| just)(?: received| got| been sent)? (?:an? )?${MESSAGE}(?:[.!:]|$| from )`,
  '^this (?:is an? (?:mms|multimedia) message\\.|(?:mms|pxt|media message) (?:was|has been) sent|message (?:contains multimedia|is optimi[sz]ed))',
  '^(?:note|sender|your message|message|text|attachments?|cc|subject|from|to) ?:$|^attachment$|^view (?:message|slideshow|entire)',
  '^(?:sender|from|to|cc) ?: ?(?:\\+?\\d{6}|\\S+@)|^subject: |^\\+?[\\d ]{9,18}$|^[-=_*.>< ]+$|^(?:image|video|audio)/[\\w.-]+$',
  '^the related (?:picture|video)|^\\[\\w+ inserted|^click (?:here|go/view) to (?:view|visit|see)|^to send a reply, |mms-to-email|^it.s free to reply',
  '^vous avez re[çc]u un (?:mms|message)|^sie haben eine (?:mms|multimedia)|^ha(?:s|i)? (?:recibido|ricevuto) un (?:mms|mensaje|messaggio)|^u hebt een mms',
  '^(?:t-mobile|verizon wireless|at&t|sprint|vodafone|picture messaging)$',
);
/** From here to the end of its part, the text is the carrier's. */
const CLOSING = anyOf(
  `this (?:\\w+ ){0,2}${MESSAGE} (?:was|has been|is) (?:sent|brought) (?:to you |wirefree )?(?:using|by|from|via) .{0,60}(?:verizon|at&t|t-mobile|sprint|orange|vodafone|wireless|camera phone|messaging)`,
  '^(?:brought to you by.{0,40}(?:wireless|mobile|messaging)|mobile email from an? |sending a reply:|to (?:reply to|save) this (?:media |picture|message)|you can (?:only )?(?:reply|use the once-only))',
  '^to (?:learn|get more information) .{0,80}(?:wireless|sign.up)|^to play video messages|^send and receive pictures',
  '^.{0,30} has no control over, and is not responsible|(?:©|copyright|\\b\\d{4} ).{0,40}all rights reserved',
  '^vous pouvez (?:y répondre|également joindre)|^meldingen er sendt fra mobil|^diese (?:mms|nachricht) wurde .{0,40}(?:handy|mobil)',
);

/** Whether a phone's MMS or SMS was turned into this mail. Only then are the rules here applied. */
export function isFromGateway(root: MimePart): boolean {
  const { headers } = root;
  const sender = headers.from?.address ?? /^[^\s<]*/.exec(headers.get('from')?.toLowerCase() ?? '')?.[0] ?? '';
  if (headers.fields.some(({ name }) => name.startsWith('x-mms-')) || sender.includes('/type=plmn')) return true;
  if (ownParts(root).some((part) => part.type === 'application/smil')) return true;
  const fromMailApp = headers.get('user-agent') !== undefined || /mail|outlook/i.test(headers.get('x-mailer') ?? '');
  if (PHONE_NUMBER.test(sender)) return GATEWAY_DOMAIN.test(sender) || !(fromMailApp || MAIL_PROVIDER.test(sender));
  return /@(mms|pxt)\w*\./.test(sender) && !fromMailApp;
}

export function isSlideShow({ type, content }: FilePart): boolean {
  return (
    type === 'application/smil' ||
    /^\s*(<[?!][^>]*>\s*){0,3}<smil/i.test(content.held?.toString('latin1', 0, 400) ?? '')
  );
}

/** What the sender typed comes as a text attachment. */
export function isCaption(file: FilePart): boolean {
  return (
    file.type === 'text/plain' &&
    file.content.held !== null &&
    !file.content.type.startsWith('image/') &&
    !isSlideShow(file)
  );
}

/** `isWrapper`: this is the carrier's HTML page, and the sender's words came beside it. */
export function trimCarrierText(lines: Line[], isWrapper: boolean): Line[] {
  let closed = isWrapper;
  let framed = false;
  return lines.flatMap((line, index) => {
    // The artwork on a carrier's page is often on its web server.
    if (!line.text)
      return [line.style === 'rule' || line.file?.part === null ? { ...line, cut: REASONS.carrier } : line];
    const text = line.text.slice(0, 1000);
    const closing = closed ? null : CLOSING.exec(text);
    const previous = lines[index - 1] ?? BLANK;
    const runsOn = previous.text.length > 40 && /^\p{Ll}/u.test(text) && !/[.!:=_-]$/.test(previous.text);
    const wrapped = framed && previous.text !== '' && (runsOn || /^https?:\S+$/.test(text));
    framed = wrapped || FRAME.test(text);
    // "This is an MMS message. All rights reserved." comes before the message.
    closed ||= closing !== null && !(framed && /^this is/i.test(text));
    if (closing?.index && !framed)
      return [sliceLine(line, 0, closing.index), { ...sliceLine(line, closing.index), cut: REASONS.carrier }];
    const label = /^(?:message|text): /i.exec(text)?.[0];
    return [closed || framed ? { ...line, cut: REASONS.carrier } : label ? sliceLine(line, label.length) : line];
  });
}

/** A gateway may send the same words in the body and as an attachment. */
export function withoutRepeats(lines: Line[]): Line[] {
  const seen = new Set<string>();
  let inThisPart: string[] = [];
  return cutWhere(lines, (line) => {
    // This very object ends each part.
    if (line === BLANK) {
      inThisPart.forEach((text) => seen.add(text));
      inThisPart = [];
    } else if (hasWords(line)) inThisPart.push(line.text);
    return seen.has(line.text) && REASONS.carrier;
  });
}
