import type { TestResult } from '#libs/mailboxes';
import { ImapSession } from '../imap/imap-session.js';
import { Pop3Client } from '../pop3/pop3-client.js';
import { type Access, MailboxFailure } from './mailbox-failure.js';

/** Logs in and opens the folder, and changes nothing. */
export function testMailbox(access: Access): Promise<TestResult> {
  return inspectMailbox(access).catch(failedTest);
}

export async function inspectMailbox(access: Access): Promise<TestResult> {
  if (access.protocol === 'pop3') {
    const pop3 = await Pop3Client.connect(access);
    try {
      const mails = (await pop3.listing()).length;
      return { ok: true, encrypted: pop3.encrypted, capabilities: await pop3.capabilities(), mails };
    } finally {
      await pop3.leave();
    }
  }
  const session = await ImapSession.connect(access);
  try {
    const { exists } = await session.open(access.folder, 'read');
    return { ok: true, encrypted: session.imap.secureConnection, capabilities: session.capabilities, mails: exists };
  } finally {
    await session.leave();
  }
}

export function failedTest(error: unknown): TestResult {
  if (error instanceof MailboxFailure) return { ok: false, trouble: error.trouble, problem: error.message };
  throw error;
}
