/** The first four can be mended or pass by themselves, so the mail is kept. The last two are final. */
export type RefusalCause = 'passing' | 'relay' | 'sender' | 'greeting' | 'recipient' | 'mail';

export interface SmtpRefusal {
  /** What it answers: `MAIL FROM`, `RCPT TO` or `DATA`. */
  command: string | undefined;
  response: string;
  responseCode: number;
}

/** Microsoft says this in a 554, among the words that it also has for a quota. */
const TOO_LARGE = /^5\d\d[ -]5\.(3\.4|2\.3)\b|message ?size|size (exceeds|limit exceeded)|too (large|big)/i;
const NO_SUCH_RECIPIENT = /^5\d\d[ -]5\.1\.(1|10)\b(?!.*sender)|InvalidRecipients/is;

/** A 5xx is meant to be final, but servers also use it for these, and may delay it until RCPT TO or the mail's end. */
const NOT_THE_MAILS_FAULT: [RefusalCause, RegExp][] = [
  ['greeting', /\b(helo|ehlo) (command|name|argument)|(invalid|bad) (helo|ehlo)/i],
  ['relay', /^530|relay(ing)? (access )?(denied|not permitted)|unable to relay|client host rejected/i],
  ['relay', /authentication (is )?required|not authenticated/i],
  // Postfix and Exim, then Microsoft, Amazon SES and Fastmail, and then how others put it.
  ['sender', /^5\d\d[ -]5\.1\.[78]\b|sender address rejected|sender verify failed/i],
  ['sender', /SendAsDenied|address is not verified|not authori[sz]ed to send/i],
  ['sender', /(verified|unverified) sender|(not allowed|permissions?) to send|\bfrom"? (address|header)/i],
  // 5.2.2 is a full mailbox, and 5.4.5 how Gmail says that the day's quota is used up.
  ['passing', /^5\d\d[ -]5\.(2\.2|4\.5)\b|quota|mailbox (is )?full|OutboundSpamException/i],
  ['passing', /rate.?limit|sending (limit|paused|suspended)|too many (messages|e?mails)/i],
];

export function causeOfRefusal({ command, response, responseCode }: SmtpRefusal): RefusalCause {
  // An address may hold any word.
  const words = response.replace(/(?<!\S)\S+@\S+/g, '');
  const known = NOT_THE_MAILS_FAULT.find(([, pattern]) => pattern.test(words))?.[0];
  // Greylisting is worded as a rejection of the sender or the client, too.
  if (responseCode < 500) return /gr[ae]y.?list/i.test(words) ? 'passing' : (known ?? 'passing');
  if (NO_SUCH_RECIPIENT.test(words)) return 'recipient';
  if (TOO_LARGE.test(words) && !/^5\d\d[ -]5\.2\.2\b/.test(words)) return 'mail';
  if (known) return known;
  if (command === 'MAIL FROM' && responseCode !== 552) return 'sender';
  return command === 'RCPT TO' ? 'recipient' : 'mail';
}
