import { sliceLine } from '../body/edit-line.js';
import { BLANK, isBlank, type Line } from '../body/line.js';
import { anyOf, CLOCK_TIME, DIVIDER, MAIL_ADDRESS } from './patterns.js';

const label = (names: string): RegExp => new RegExp(`^\\*?(?:${names}) ?\\*? ?[:：]\\*?`, 'iu');
const FROM = label(
  'from|von|de|da|van|fra|från|od|lähettäjä|kimden|feladó|dari|от|от кого|від|από|发件人|寄件者|差出人|送信者|보낸 ?사람|من|מאת|expéditeur|mittente',
);
const SUBJECT = label(
  'subject|betreff|objet|sujet|asunto|assunto|oggetto|onderwerp|emne|ämne|temat|předmět|aihe|konu|tárgy|subjek|тема|θέμα|主\\s{0,4}题|主旨|件名|제목|الموضوع|נושא',
);
const OTHER = label(
  [
    'to|cc|bcc|reply-to|date|sent|organi[sz]ation|importance|attachments|newsgroups|message-id|references|resent-\\w+',
    'return-path|received|delivered-to|in-reply-to|sender|user-agent|mime-version|(?:x|content|list)-[\\w-]+',
    'an|kopie(?: \\(cc\\))?|antwort an|datum|gesendet|à|a|pour|copie à|répondre à|envoyé(?: le)?|message du|para|fecha|enviad[oa](?: el| em)?|data|inviato',
    'aan|verzonden|til|till|kopi|kopia|dato|sendt|skickat|do|dw|wysłano|komu|odesláno|vastaanottaja|lähetetty|päivämäärä|kime|tarih|gönderildi|címzett|kepada|tanggal',
    'кому|копия|дата|отправлено|收件人|收件者|抄送|日期|发送时间|时间|宛先|日付|日時|送信日時|받는 ?사람|날짜|보낸 날짜|참조|إلى|التاريخ|אל|תאריך',
  ].join('|'),
);
const FORWARDED = anyOf(
  'forwarded (?:message|by|mail)|begin forwarded|weitergeleitete[rn]? nachricht|message (?:transféré|réexpédié)|mensaje reenviado',
  'mensagem (?:re)?encaminhada|messaggio inoltrato|doorgestuurd bericht|videresendt? (?:besked|melding|meddelelse)|vidarebefordrat (?:meddelande|brev|mejl)',
  'wiadomość przekazana|przekaz\\p{L}+ wiadomoś|přeposlan\\p{L} zpráv|välitetty viesti|[iİ]letilen (?:ileti|mesaj)|yönlendirilen ileti|pesan terusan',
  'перес\\p{L}+ (?:сообщени|письм)|переадресованного сообщения|转发的?(?:邮件|消息)|轉寄的?郵件|転送(?:された)?メッセージ|전달된 메[시일]|رسالة معاد',
);
const ORIGINAL = anyOf(
  'original[ -]?(?:message|mail|nachricht)|reply message|ursprüngliche nachricht|message d.origine|(?:message|mail|mensaje|mensagem) original',
  'messaggio originale|oorspronkelijk bericht|origineel bericht|oprindelig (?:besked|meddelelse)|opprinnelig melding|ursprungligt meddelande|originalmeddelande',
  'oryginalna wiadomość|wiadomość oryginalna|původní (?:zpráva|e-mail)|alkuperäinen viesti|orijinal (?:mesaj|ileti)|pesan asli|исходное сообщение|原始邮件|原始郵件|元のメッセージ|원본 메[시일]',
);
const RUN_IN_MARKER = /-{8} [^-]{3,40} -{8}(?=\S)/;
const LONGEST_BLOCK = 40;

/** The From, Date, To and Subject lines that a mail client writes above an earlier mail. */
export interface HeaderBlock {
  /** The index after its last line. */
  end: number;
  /** What the line above it calls the earlier mail, if there is such a line. */
  marker: 'forwarded' | 'original' | null;
  subject: string;
}

export function headerBlockAt(lines: Line[], start: number): HeaderBlock | null {
  const first = lines[start] ?? BLANK;
  const marker = markerOf(first.text);
  const ruled = first.style === 'rule' || DIVIDER.test(first.text);
  if (!marker && !ruled && !isField(first.text)) return null;

  if (marker && runInFieldsOf(first.text)?.start === 0) return { end: start + 1, marker, subject: '' };

  let from = marker || ruled ? start + 1 : start;
  while (from < start + 5 && lines[from] && isBlank(lines[from] ?? BLANK)) from++;
  const { fields, end } = fieldsAt(lines, from);
  const subject = fields
    .find((text) => SUBJECT.test(text))
    ?.replace(SUBJECT, '')
    .trim();
  const block = { end: fields.length > 0 ? end : start + 1, marker, subject: subject ?? '' };
  if (marker) return fields.length > 0 || /^[-_=]{2}|^begin /i.test(first.text) ? block : null;
  // "From: Lisbon", "To: Porto", "Date: 3 May" is a journey. A mail has an address, or a subject and a time.
  const labels = fields.filter(isField).length;
  const addressed = fields.some((text) => MAIL_ADDRESS.test(text));
  const isMail = addressed
    ? labels >= (subject !== undefined || FROM.test(fields[0] ?? '') ? 2 : 3)
    : subject !== undefined && labels >= 4 && fields.some((text) => CLOCK_TIME.test(text));
  return isMail && fields.some((text) => FROM.test(text)) ? block : null;
}

/** In plain text, Samsung runs the author's last words, the whole block and the earlier mail into one line. */
export function withRunInBlockApart(line: Line, subject: string): Line[] {
  const found = line.cut ? null : runInFieldsOf(line.text);
  if (!found) return [line];
  const end = found.fieldsStart + lengthOfFields(found.fields, subject);
  const pieces = [sliceLine(line, 0, found.start), sliceLine(line, found.start, end), sliceLine(line, end)];
  return pieces.filter(({ text }) => text);
}

function runInFieldsOf(text: string): { start: number; fieldsStart: number; fields: string } | null {
  const found = RUN_IN_MARKER.exec(text);
  if (!found || !markerOf(found[0])) return null;
  const fieldsStart = found.index + found[0].length;
  const fields = text.slice(fieldsStart, fieldsStart + 3000);
  return FROM.test(fields) ? { start: found.index, fieldsStart, fields } : null;
}

/**
 * Only this mail's own `subject`, less its prefixes, tells where the earlier one's ends.
 * If they differ, all that follows the last label that is certain stays as text.
 */
function lengthOfFields(fields: string, subject: string): number {
  const label = [...fields.matchAll(/ /g)].find(({ index }) => SUBJECT.test(fields.slice(index + 1, index + 30)));
  const labelStart = label?.index ?? 0;
  const valueStart = labelStart + fields.slice(labelStart).search(/[:：]/) + 1;
  const at = label && subject ? fields.indexOf(subject, valueStart) : -1;
  const end = at + subject.length;
  const onlyPrefixesBefore = at >= 0 && /^\s*(?:\p{L}{1,6} ?[:：]\s*)*$/u.test(fields.slice(valueStart, at));
  return onlyPrefixesBefore && !/\S/.test(fields.charAt(end)) ? end : valueStart;
}

function markerOf(text: string): HeaderBlock['marker'] {
  const framed = /^[-_=]{2,40} ?([^-_=].{2,120}?) ?[-_=]{2}/.exec(text)?.[1];
  if (framed && ORIGINAL.test(framed)) return 'original';
  const announced = framed ?? (text.length < 50 && /[:：]$/.test(text) ? text : '');
  return announced && FORWARDED.test(announced) ? 'forwarded' : null;
}

function isField(text: string): boolean {
  const start = text.slice(0, 30);
  return /[:：]/.test(start) && (FROM.test(start) || SUBJECT.test(start) || OTHER.test(start));
}

/** A long value wraps, so a line without a label counts if it holds an address or a label follows closely. */
function fieldsAt(lines: Line[], start: number): { fields: string[]; end: number } {
  // In HTML, each field may be a paragraph of its own.
  const step = lines[start + 1]?.text === '' && isField(lines[start + 2]?.text ?? '') ? 2 : 1;
  const texts: string[] = [];
  let count = 0;
  for (let index = start; index < start + LONGEST_BLOCK && texts.length < count + 3; index += step) {
    const text = lines[index]?.text.slice(0, 1000) ?? '';
    if (!text || ((count === 0 || step === 2) && !isField(text))) break;
    const wrapsList = /[,;<]$/.test(texts.at(-1) ?? '') || /[<;]|>$/.test(text);
    texts.push(text);
    if (isField(text) || (wrapsList && texts.length === count + 1 && MAIL_ADDRESS.test(text))) count = texts.length;
  }
  return { fields: texts.slice(0, count), end: start + (count - 1) * step + 1 };
}
