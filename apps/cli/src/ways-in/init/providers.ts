import type { Provider, Server } from './servers.js';

interface Known extends Provider {
  domains: RegExp;
  /** The MX hosts of a domain of one's own that this provider runs. */
  exchangers: RegExp;
}

const tls = (host: string, port: number): Server => ({ host, port, implicitTls: true });
const starttls = (host: string): Server => ({ host, port: 587, implicitTls: false });

const MICROSOFT = { imap: tls('outlook.office365.com', 993), oauth: 'microsoft', oauthOnly: true } as const;

const PROVIDERS: Known[] = [
  {
    name: 'Gmail',
    domains: /^(gmail|googlemail)\.com$/,
    exchangers: /\.(google|googlemail)\.com$/,
    imap: tls('imap.gmail.com', 993),
    smtp: tls('smtp.gmail.com', 465),
    oauth: 'google',
    appPassword: 'Make one at https://myaccount.google.com/apppasswords (2-Step Verification must be on).',
  },
  {
    ...MICROSOFT,
    name: 'Outlook',
    domains: /^(outlook|hotmail|live|msn)\.(com|(com?\.)?[a-z]{2})$/,
    exchangers: /\.olc\.protection\.outlook\.com$/,
    smtp: starttls('smtp-mail.outlook.com'),
    refusedLogin: { imap: 'At outlook.com, open Settings > Mail > Forwarding and IMAP, and let apps use IMAP.' },
  },
  {
    ...MICROSOFT,
    name: 'Microsoft 365',
    domains: /\.onmicrosoft\.com$/,
    exchangers: /\.(mail\.protection\.outlook\.com|mx\.microsoft)$/,
    smtp: starttls('smtp.office365.com'),
    refusedLogin: {
      imap: 'Ask your administrator to turn on IMAP for this account, under Manage email apps.',
      smtp: 'Ask your administrator to turn on Authenticated SMTP for this account, under Manage email apps.',
    },
  },
  {
    name: 'iCloud',
    domains: /^(icloud|me|mac)\.com$/,
    exchangers: /\.mail\.icloud\.com$/,
    imap: tls('imap.mail.me.com', 993),
    smtp: starttls('smtp.mail.me.com'),
    appPassword: 'Make one at https://account.apple.com, under Sign-In and Security > App-Specific Passwords.',
    refusedLogin: { imap: 'With a domain of your own, log in as your @icloud.com address: add --user.' },
  },
  {
    name: 'Yahoo',
    // Yahoo Japan is another company, with other servers.
    domains: /^(?!yahoo\.(co\.)?jp$)(yahoo|ymail|rocketmail)\.(com|(com?\.)?[a-z]{2})$/,
    // Its exchangers also serve AOL and others, whose accounts live elsewhere.
    exchangers: /^mta\d+\.am0\.yahoodns\.net$/,
    imap: tls('imap.mail.yahoo.com', 993),
    smtp: tls('smtp.mail.yahoo.com', 465),
    appPassword: 'Make one at https://login.yahoo.com/account/security, under app passwords.',
    alias: 'Yahoo has no +blog addresses. Add a second address in Yahoo Mail, under Settings > Mailboxes.',
  },
  {
    name: 'Fastmail',
    domains: /^fastmail\.(com|net|org|(com?\.)?[a-z]{2})$/,
    exchangers: /\.messagingengine\.com$/,
    imap: tls('imap.fastmail.com', 993),
    smtp: tls('smtp.fastmail.com', 465),
    appPassword: 'Make one in Fastmail, under Settings > Privacy & Security, with access to IMAP and SMTP.',
  },
];

export function providerOfDomain(domain: string): Provider | undefined {
  return PROVIDERS.find(({ domains }) => domains.test(domain));
}

export function providerOfExchanger(host: string): Provider | undefined {
  return PROVIDERS.find(({ exchangers }) => exchangers.test(host.toLowerCase().replace(/\.$/, '')));
}

export function providerOfServers({ imap, smtp }: Pick<Provider, 'imap' | 'smtp'>): Provider | undefined {
  const same = PROVIDERS.filter((known) => known.imap.host === imap.host);
  return same.find((known) => known.smtp.host === smtp.host) ?? same[0];
}
