import { createHash } from 'node:crypto';
import { storableMessage } from '#libs/database';
import { leadingCode, type Message } from '#libs/i18n';
import type { NewNotice } from '#libs/notices';
import type { Mail } from './mail.js';

/** Tells an allowed sender why their mail was refused, once for each reason and day. Nobody else is told. */
export function refusalNotice(
  mail: Pick<Mail, 'id' | 'blogId' | 'via' | 'addressOnRecord'>,
  reason: Message,
): NewNotice<'refusal'> | null {
  const { id: mailId, blogId, addressOnRecord: recipient } = mail;
  if (!recipient || mail.via === 'import') return null;
  const day = new Date().toISOString().slice(0, 10);
  const onceKey = createHash('sha256')
    .update(['refusal', blogId, recipient, day, leadingCode(reason)].join('\n'))
    .digest('hex');
  return { kind: 'refusal', blogId, recipient, details: { mailId, reason: storableMessage(reason) }, onceKey };
}
