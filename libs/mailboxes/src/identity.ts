import { isIP } from 'node:net';
import { isLoopback, type MailboxServer } from '#libs/settings';

/** Providers that take a bare name as the login, and whose addresses are not at the host's own domain. */
const DOMAINS: [RegExp, string][] = [
  [/\.(gmail|googlemail)\.com$/, 'gmail.com'],
  [/\.mail\.(me|icloud)\.com$/, 'icloud.com'],
  [/\.mail\.yahoo\.com$/, 'yahoo.com'],
];

/** One host has one set of accounts on all its ports, except this machine, where each port may be a tunnel. */
export function placeOf({ host, port, username, folder }: MailboxServer): string {
  return JSON.stringify([isLoopback(host) ? `localhost:${port}` : host, username.toLowerCase(), folder]);
}

export function ownAddressOf({ host, username }: Pick<MailboxServer, 'host' | 'username'>): string | null {
  // Gmail's POP3 takes `recent:` before the address.
  const name = username.toLowerCase().replace(/^recent:/, '');
  if (/^[^\s@]+@[^\s@]+$/.test(name)) return name;
  const domain = DOMAINS.find(([hosts]) => hosts.test(host))?.[1];
  return domain && /^[\w.+-]+$/.test(name) ? `${name}@${domain}` : null;
}

/** What a mail's headers say of the account that it lies in. */
export interface Clues {
  /** The address in its topmost `Delivered-To`, which the last server wrote, or else its sender. */
  deliveredTo?: string | undefined;
  recipients?: string[];
}

/** What the address of a bare login such as `ana` may be: that name at the server's own domains. */
export function addressesAtHostOf({ host, username }: Pick<MailboxServer, 'host' | 'username'>): string[] {
  const labels = isIP(host) ? [] : host.split('.');
  return labels.slice(0, -1).map((_, index) => `${nameIn(username)}@${labels.slice(index).join('.')}`);
}

/** What one mail makes of it: where that was delivered, or the first of its recipients who has the login's name. */
export function addressesHintedAt(
  { username }: Pick<MailboxServer, 'username'>,
  { deliveredTo, recipients = [] }: Clues,
): string[] {
  const addressed = recipients.find((one) => withoutSuffix(one).startsWith(`${nameIn(username)}@`));
  return [deliveredTo, addressed].filter((one) => one !== undefined).map(withoutSuffix);
}

/** Exchange puts `DOMAIN\` before the name. */
function nameIn(username: string): string {
  return username.toLowerCase().replace(/^.*\\/, '');
}

function withoutSuffix(address: string): string {
  return address.replace(/\+[^@]*@/, '@');
}

export function everydayInboxProblem(address: string, { guessed }: { guessed: boolean }): string {
  const suggestion = address.replace('@', '+blog@');
  return (
    `${address} ${guessed ? 'seems to be' : 'is'} both this mailbox and an allowed sender, so its private mail ` +
    `would become drafts. Give the mailbox a posting address such as ${suggestion}, or use a folder other than INBOX.` +
    (guessed ? ' If the account has another address, add it to the URL, as in ?address=blog%40example.org.' : '')
  );
}
