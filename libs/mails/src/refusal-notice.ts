import { createHash } from 'node:crypto';
import type { NewNotice } from '#libs/notices';
import type { Mail } from './mail.js';

/** Tells an allowed sender why their mail was refused, once for each reason and day. Nobody else is told. */
export function refusalNotice(
  mail: Pick<Mail, 'id' | 'blogId' | 'via' | 'addressOnRecord'>,
  reason: string,
): NewNotice<'refusal'> | null {
  const { id: mailId, blogId, addressOnRecord: recipient } = mail;
  if (!recipient || mail.via === 'import') return null;
  const day = new Date().toISOString().slice(0, 10);
  const onceKey = createHash('sha256').update(['refusal', blogId, recipient, day, reason].join('\n')).digest('hex');
  return { kind: 'refusal', blogId, recipient, details: { mailId, reason }, onceKey };
}
