import { buffer } from 'node:stream/consumers';
import type { InputOf, Mailbox } from '#libs/mailboxes';
import { addFlags, clearFlags, copyMails, deleteMails, moveMails } from '../imap/changes.js';
import { offersOf } from '../imap/download.js';
import type { ImapSession } from '../imap/imap-session.js';
import { uidSet } from '../imap/uid-set.js';
import type { Offer } from '../watching/offer.js';
import { imapQuery, sorted, SUMMARY, summaryOf } from './imap-search.js';
import { headerList, importPage, noSuchMail, type OperationsOn, pageOf } from './workplace.js';

type MailOperation =
  'search' | 'headers' | 'download' | 'changeFlags' | 'copy' | 'move' | 'append' | 'delete' | 'import';

const GREATEST_UID = 2 ** 32 - 1;

export const imapMailOperations: OperationsOn<ImapSession, MailOperation> = {
  async search(session, input, { mailbox }) {
    await session.open(input.folder ?? mailbox.folder, 'read');
    const found = await sorted(session, await session.uids(imapQuery(input)), input);
    const { items, next } = pageOf(found, input);
    const mails = new Map((await session.describe(items, SUMMARY)).map((mail) => [mail.uid, summaryOf(mail)]));
    return { items: items.flatMap((uid) => mails.get(uid) ?? []), total: found.length, next };
  },

  async headers(session, input, { mailbox }) {
    return headerList(await offerAt(session, input, mailbox));
  },

  async download(session, input, { mailbox, storage }) {
    return { key: (await storage.put((await offerAt(session, input, mailbox)).download())).key };
  },

  async changeFlags(session, input, { mailbox }) {
    const uids = await existing(session, input, mailbox, 'change');
    if (input.set.length > 0) await addFlags(session, uids, input.set);
    if (input.clear.length > 0) await clearFlags(session, uids, input.clear);
    return { mails: uids.length };
  },

  async copy(session, input, { mailbox }) {
    await session.open(input.to, 'read');
    const uids = await existing(session, input, mailbox, 'read');
    await copyMails(session, uids, input.to);
    return { mails: uids.length };
  },

  async move(session, input, { mailbox }) {
    await session.open(input.to, 'read');
    const uids = await existing(session, input, mailbox, 'change');
    await moveMails(session, uids, input.to);
    return { mails: uids.length };
  },

  async append(session, { folder, key, flags }, { mailbox, storage }) {
    const { path } = await session.open(folder ?? mailbox.folder, 'change');
    const raw = await buffer(await storage.read(key));
    const { uid } = await session.run('the mail', (imap) => imap.append(path, raw, flags));
    return { uid: uid ? String(uid) : null };
  },

  async delete(session, input, { mailbox }) {
    const uids = await existing(session, input, mailbox, 'change');
    return { mails: uids.length, expunged: await deleteMails(session, uids) };
  },

  async import(session, input, workplace) {
    await session.open(input.folder ?? workplace.mailbox.folder, 'read');
    const uids = await session.uids(imapQuery(input));
    return importPage(uids, async (uid) => (await offersOf(session, [uid]))[0], input, workplace);
  },
};

async function offerAt(session: ImapSession, { folder, uid }: InputOf<'headers'>, mailbox: Mailbox): Promise<Offer> {
  const [offer] = await offersOf(session, await existing(session, { folder, uids: [uid] }, mailbox, 'read'));
  if (!offer) throw noSuchMail(uid);
  return offer;
}

/** Opens the folder. A server would say OK to UIDs that name nothing, so all must be there. */
async function existing(
  session: ImapSession,
  { folder, uids }: InputOf<'delete'>,
  mailbox: Mailbox,
  to: 'read' | 'change',
): Promise<number[]> {
  await session.open(folder ?? mailbox.folder, to);
  const numbers = uids.filter((uid) => /^[1-9]\d*$/.test(uid) && Number(uid) <= GREATEST_UID).map(Number);
  const found = numbers.length > 0 ? await session.uids({ uid: uidSet(numbers) }) : [];
  const there = new Set(found.map(String));
  const missing = uids.find((uid) => !there.has(uid));
  if (missing !== undefined) throw noSuchMail(missing);
  return found;
}
