import { type MailOnServer, type MailSearch, OperationFailed, type OperationName } from '#libs/mailboxes';
import { parseHeaders } from '#libs/mime';
import type { Listed, Pop3Client } from '../pop3/pop3-client.js';
import { headerList, importPage, noSuchMail, type OperationsOn, pageOf } from './workplace.js';

const CRITERIA = ['from', 'to', 'subject', 'text', 'since', 'before', 'larger', 'smaller', 'flag', 'notFlag'] as const;

export const pop3Operations: Partial<OperationsOn<Pop3Client, OperationName>> = {
  async capabilities(client) {
    return { capabilities: await client.capabilities(), delimiter: null };
  },

  async listFolders() {
    return [{ path: 'INBOX', specialUse: '\\Inbox', selectable: true }];
  },

  async folderStatus(client, input) {
    refuseSearch(input);
    const sizes = await client.sizes();
    return { mails: sizes.length, unread: null, bytes: sizes.reduce((sum, size) => sum + size, 0) };
  },

  async search(client, input) {
    refuseSearch(input);
    if (input.sort !== 'arrival') throw new OperationFailed('impossible', 'POP3 lists mail only by arrival.');
    const listing = await client.listing();
    const { items: page, next } = pageOf(input.order === 'asc' ? listing : listing.toReversed(), input);
    const items: MailOnServer[] = [];
    for (const mail of page) items.push(await summaryOf(client, mail));
    return { items, total: listing.length, next };
  },

  async headers(client, input) {
    refuseSearch(input);
    return headerList(await client.offer(named(await client.listing(), input.uid), true));
  },

  async download(client, input, { storage }) {
    refuseSearch(input);
    const { number } = named(await client.listing(), input.uid);
    return { key: (await storage.put(client.download(number))).key };
  },

  async delete(client, input) {
    refuseSearch(input);
    const listing = await client.listing();
    const mails = [...new Set(input.uids)].map((uid) => named(listing, uid));
    await client.deleteAndLeave(mails);
    return { mails: mails.length, expunged: true };
  },

  async import(client, input, workplace) {
    refuseSearch(input);
    return importPage(await client.listing(), (mail) => client.offer(mail, true), input, workplace);
  },
};

async function summaryOf(client: Pop3Client, mail: Listed): Promise<MailOnServer> {
  const { head, bytes } = await client.offer(mail, true);
  const { from, subject, date } = parseHeaders(head);
  return { uid: mail.uid, from: from?.address ?? null, subject, date: date?.toISOString() ?? null, bytes, flags: [] };
}

function named(listing: Listed[], uid: string): Listed {
  const mail = listing.find((one) => one.uid === uid);
  if (!mail) throw noSuchMail(uid);
  return mail;
}

/** To ignore a condition would show, import or delete other mail than was meant. */
function refuseSearch(search: MailSearch): void {
  const otherFolder = search.folder !== undefined && search.folder.toUpperCase() !== 'INBOX';
  if (otherFolder || CRITERIA.some((name) => search[name] !== undefined)) {
    throw new OperationFailed('impossible', 'POP3 has no folders and cannot search.');
  }
}
