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

/**
 * What the address of a bare login such as `ana` may be: that name at the server's own domains, or the first of a
 * mail's recipients who has that name.
 */
export function likelyAddressesOf(
  { host, username }: Pick<MailboxServer, 'host' | 'username'>,
  recipients: string[],
): string[] {
  // Exchange puts `DOMAIN\` before the name.
  const name = username.toLowerCase().replace(/^.*\\/, '');
  const labels = isIP(host) ? [] : host.split('.');
  const atHost = labels.slice(0, -1).map((_, index) => `${name}@${labels.slice(index).join('.')}`);
  const addressed = recipients.map((one) => one.replace(/\+[^@]*@/, '@')).find((one) => one.startsWith(`${name}@`));
  return addressed ? [addressed, ...atHost] : atHost;
}

export function everydayInboxProblem(address: string, { guessed }: { guessed: boolean }): string {
  const suggestion = address.replace('@', '+blog@');
  return (
    `${address} ${guessed ? 'seems to be' : 'is'} both this mailbox and an allowed sender, so its private mail ` +
    `would become drafts. Give the mailbox a posting address such as ${suggestion}, or use a folder other than INBOX.` +
    (guessed ? ' If the account has another address, add it to the URL, as in ?address=blog%40example.org.' : '')
  );
}
