import { nullIfGone, type RemoteMail } from '#libs/mailbox-clients';
import {
  type ImportCounts,
  type Mailbox,
  OperationError,
  type OperationInput,
  type OperationName,
  type OperationResult,
  type Paging,
} from '#libs/mailboxes';
import { deferralInEnglish } from '#libs/mails';
import { MailHeaders, MAX_HEAD_BYTES, parseHeaders } from '#libs/mime';
import type { Storage } from '#libs/storage';
import type { MailDownloader } from '../watcher/mail-downloader.js';

/** An import stops after this long and says where to go on, so that its answer comes in time. */
const MAX_IMPORT_MS = 45_000;

export interface OperationContext {
  mailbox: Mailbox;
  storage: Storage;
  downloader: MailDownloader;
}

export type OperationHandlers<Client, Name extends OperationName> = {
  [Each in Name]: (
    client: Client,
    input: OperationInput<Each>,
    context: OperationContext,
  ) => Promise<OperationResult<Each>>;
};

export function slicePage<Item>(items: Item[], { cursor = 0, limit }: Paging): { items: Item[]; next: string | null } {
  const end = cursor + limit;
  return { items: items.slice(cursor, end), next: end < items.length ? String(end) : null };
}

export function mailNotFoundError(uid: string): OperationError {
  return new OperationError('not-found', `There is no mail ${uid} there.`);
}

/** Every header, top first, with encoded words decoded. */
export function headerList({ head }: RemoteMail): OperationResult<'headers'> {
  const { fields } = parseHeaders(head.subarray(0, MAX_HEAD_BYTES));
  return fields.map((field) => ({ name: field.name, value: new MailHeaders([field]).get(field.name) ?? '' }));
}

/** Imports one page of `mails`, which are oldest first, so that new mail does not shift the pages. */
export async function importPage<Mail>(
  mails: Mail[],
  loadMail: (mail: Mail) => Promise<RemoteMail | undefined>,
  { cursor = 0, limit, anyRecipient }: OperationInput<'import'>,
  { mailbox, downloader }: OperationContext,
): Promise<OperationResult<'import'>> {
  const counts: ImportCounts = { stored: 0, duplicate: 0, refused: 0, turnedAway: 0 };
  const deadline = Date.now() + MAX_IMPORT_MS;
  let next = cursor;
  for (const mail of mails.slice(cursor, cursor + limit)) {
    if (Date.now() > deadline) break;
    next++;
    const remoteMail = await loadMail(mail);
    const taken = remoteMail && (await downloader.import(mailbox, remoteMail, anyRecipient).catch(nullIfGone));
    if (taken?.outcome === 'deferred') {
      const { reason, remedy } = deferralInEnglish(taken.cause);
      throw new OperationError('impossible', `${reason} ${remedy} Then import again: no mail is taken twice.`);
    }
    if (taken) counts[taken.outcome === 'turned-away' ? 'turnedAway' : taken.outcome]++;
  }
  return { ...counts, next: next < mails.length ? String(next) : null };
}
