import { isIP } from 'node:net';
import { type Message, message } from '#libs/i18n';
import type { MailHeaders } from '#libs/mime';
import { providerOfHost } from '#libs/providers';
import { isLoopback, type MailboxServer } from '#libs/settings';

/** One host has one set of accounts on all its ports, except this machine, where each port may be a tunnel. */
export function mailboxPlace({ host, port, username, folder }: MailboxServer): string {
  return JSON.stringify([isLoopback(host) ? `localhost:${port}` : host, username.toLowerCase(), folder]);
}

export function ownAddressOf({ host, username }: Pick<MailboxServer, 'host' | 'username'>): string | null {
  // Gmail's POP3 takes `recent:` before the address.
  const name = username.toLowerCase().replace(/^recent:/, '');
  if (/^[^\s@]+@[^\s@]+$/.test(name)) return name;
  const domain = providerOfHost(host)?.bareLoginDomain;
  return domain && /^[\w.+-]+$/.test(name) ? `${name}@${domain}` : null;
}

/** What the address of a bare login such as `ana` may be: that name at the server's own domains. */
export function addressesAtHostOf({ host, username }: Pick<MailboxServer, 'host' | 'username'>): string[] {
  const labels = isIP(host) ? [] : host.split('.');
  return labels.slice(0, -1).map((_, index) => `${nameIn(username)}@${labels.slice(index).join('.')}`);
}

/** In these, the last server names the account or alias that it delivered a mail to. */
const DELIVERY_HEADERS = ['delivered-to', 'x-original-to', 'x-delivered-to', 'envelope-to', 'x-envelope-to'];
const RECEIVED_FOR = /\sfor\s{1,20}<?([^\s<>;@]{1,64}@[^\s<>;]{1,255})/i;
const MAX_NAMESAKES = 20;

export interface AccountClues {
  /** What the account's address may be: where the mail was delivered, and its recipients who have the login's name. */
  candidates: string[];
  /** Whether `To` or `Cc` has one of them. If not, the mail may be a blind copy of anything. */
  addressed: boolean;
}

/** What one mail's headers say of the account that it lies in. */
export function accountCluesIn(headers: MailHeaders, { username }: Pick<MailboxServer, 'username'>): AccountClues {
  const addressesIn = (name: string): string[] => headers.addresses(name).map(({ address }) => withoutSuffix(address));
  const recipients = ['to', 'cc'].flatMap(addressesIn);
  const receivedFor = headers.all('received').flatMap((value) => RECEIVED_FOR.exec(value)?.[1]?.toLowerCase() ?? []);
  const candidates = [
    ...DELIVERY_HEADERS.flatMap((name) => addressesIn(name).slice(0, 1)),
    ...receivedFor.slice(0, 1).map(withoutSuffix),
    ...recipients.filter((address) => address.startsWith(`${nameIn(username)}@`)).slice(0, MAX_NAMESAKES),
  ];
  return { candidates: [...new Set(candidates)], addressed: candidates.some((one) => recipients.includes(one)) };
}

/** Exchange puts `DOMAIN\` before the name. */
function nameIn(username: string): string {
  return username.toLowerCase().replace(/^.*\\/, '');
}

function withoutSuffix(address: string): string {
  return address.replace(/\+[^@]*@/, '@');
}

const ADDRESS_EXAMPLE = '?address=blog%40example.org';

export function personalInboxProblem(address: string, { guessed }: { guessed: boolean }): Message {
  const suggestion = address.replace('@', '+blog@');
  return guessed
    ? message('turnedAway.perhapsOwnInbox', { address, suggestion, example: ADDRESS_EXAMPLE })
    : message('turnedAway.ownInbox', { address, suggestion });
}

export function unknownAccountProblem({ username }: Pick<MailboxServer, 'username'>): Message {
  return message('turnedAway.unknownAccount', { username, example: ADDRESS_EXAMPLE });
}
