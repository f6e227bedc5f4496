import { Readable } from 'node:stream';
import type { DKIMResult } from 'mailauth';
import { joined, type MailHeaders, MAX_HEAD_BYTES, parseHeaders, splitHead } from '#libs/mime';
import { keyLookup, type TxtResolver } from './key-lookup.js';

export interface GoodSignature {
  domain: string;
  /** Only the headers that it covers. */
  covered: MailHeaders;
}

export type DkimTrouble = 'unsigned' | 'unsound' | 'dns' | 'other-domain' | 'broken';

/** `trouble` says why, when there is no good signature. */
export type DkimOutcome = { good: GoodSignature[]; trouble: DkimTrouble };

/** mailauth's types leave this out. */
type Checked = DKIMResult & { signingHeaders?: { headers: string[] } };

/** A signature covers the last of a repeated header, and the post is made from the first. */
export const SINGLE_HEADERS = ['from', 'to', 'cc', 'subject', 'date', 'content-type', 'content-transfer-encoding'];

/** Each costs a look-up and may cost a pass over the body. Real mail has one to three. */
const MOST_SIGNATURES = 5;

/** The signatures that verify and belong to the domain in `From`. It rejects only if the mail cannot be read. */
export async function verifyDkim(
  { headers, raw, now }: { headers: MailHeaders; raw: () => Promise<Readable>; now: Date },
  resolver: TxtResolver,
): Promise<DkimOutcome> {
  const signatures = headers.all('dkim-signature');
  if (signatures.length === 0) return { good: [], trouble: 'unsigned' };
  if (!signatures.some(isSound)) return { good: [], trouble: 'unsound' };

  const { results, signedFrom } = await runMailauth(raw, now, resolver);
  const aligned = results.filter(({ status }) => status.aligned);
  const good = aligned
    .filter(({ status }) => status.result === 'pass')
    .map(({ signingDomain, signingHeaders }) => ({
      domain: signingDomain.toLowerCase(),
      covered: parseHeaders(Buffer.from(signingHeaders?.headers.join('\r\n') ?? '')),
    }))
    // mailauth has its own reading of the headers, which must be the one that we act on.
    .filter(({ covered }) => covered.from && signedFrom === covered.from.address && readAlike(covered, headers));

  if (aligned.some(({ status }) => status.result === 'temperror')) return { good, trouble: 'dns' };
  const byOthers = aligned.length === 0 && results.some(({ status }) => status.result === 'pass');
  return { good, trouble: byOthers ? 'other-domain' : 'broken' };
}

/** With `l=` anyone may add to the text, and SHA-1 is broken. */
function isSound(signature: string): boolean {
  return !/(^|;)(l=|a=rsa-sha1)/i.test(signature.replace(/\s+/g, ''));
}

function readAlike(covered: MailHeaders, headers: MailHeaders): boolean {
  const valueIn = ({ fields }: MailHeaders, wanted: string): string | undefined => {
    const field = fields.find(({ name }) => name === wanted);
    return field && Buffer.from(field.raw, 'latin1').toString();
  };
  return SINGLE_HEADERS.every((name) => [undefined, valueIn(headers, name)].includes(valueIn(covered, name)));
}

async function runMailauth(
  raw: () => Promise<Readable>,
  now: Date,
  resolver: TxtResolver,
): Promise<{ results: Checked[]; signedFrom?: string }> {
  const { dkimVerify } = await import('mailauth/lib/dkim/verify.js');
  const source = await raw();
  try {
    const { head, body } = await splitHead(source);
    // Here the two readers would disagree on where the text begins, and a stranger's could pass as signed.
    if (head.length >= MAX_HEAD_BYTES || /\r(?!\n)/.test(head.toString('latin1'))) return { results: [] };
    const mail = Readable.from(joined(withUsefulSignatures(head), body));
    try {
      const { results, headerFrom } = await dkimVerify(mail, { resolver: keyLookup(resolver), curTime: now });
      return { results, signedFrom: headerFrom[0]?.toLowerCase() };
    } catch {
      if (mail.errored) throw mail.errored;
      return { results: [] };
    }
  } finally {
    source.destroy();
  }
}

/** mailauth would check every signature and the ARC chain too, however many a stranger sends. */
function withUsefulSignatures(head: Buffer): Buffer {
  let kept = 0;
  const fields = head.toString('latin1').split(/(?<=\n)(?![ \t])/);
  const useful = fields.filter((field) => {
    const signature = /^dkim-signature\s*:(.*)/is.exec(field)?.[1];
    if (signature === undefined) return !/^arc-/i.test(field);
    return isSound(signature) && kept++ < MOST_SIGNATURES;
  });
  return Buffer.from(useful.join(''), 'latin1');
}
