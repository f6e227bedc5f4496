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

export function everydayInboxProblem(address: string): string {
  const suggestion = address.replace('@', '+blog@');
  return (
    `${address} is both this mailbox and an allowed sender, so its private mail would become drafts. ` +
    `Give the mailbox a posting address such as ${suggestion}, or use a folder other than INBOX.`
  );
}
