import { z } from 'zod';
import { addressOrDomain, listOf, mailAddress, orOff, port, setting } from '../setting.js';

export const intakeSettings = {
  senders: setting('MAILROLL_SENDERS', listOf(addressOrDomain).default([]), 'The first blog’s allowed senders'),
  mailboxUrl: setting('MAILROLL_MAILBOX_URL', z.string().optional(), 'A mailbox for the first blog'),
  postingAddress: setting(
    'MAILROLL_POSTING_ADDRESS',
    mailAddress.optional(),
    'Only mail sent to this address in that mailbox makes posts',
  ),
  inboxPort: setting(
    'MAILROLL_INBOX_PORT',
    orOff(port).optional(),
    'The built-in SMTP inbox: 2525 under `up`, else off',
  ),
};
