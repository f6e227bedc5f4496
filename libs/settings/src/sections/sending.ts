import { createPrivateKey } from 'node:crypto';
import { z } from 'zod';
import { orOff, readableBy, setting, wholeNumber, yesOrNo } from '../setting.js';
import { parseSmtpUrl } from '../smtp-url.js';

const dnsName = z.string().regex(/^[\w-]+(\.[\w-]+)*$/, 'must be letters, digits, hyphens and dots');

const sender = z
  .string()
  .regex(
    /^(?:[^<>\p{Cc}]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@,]+@[^\s<>@,]+)$/u,
    'must look like blog@example.org or My blog <blog@example.org>',
  );

const rsaKey = z
  .string()
  // A key on one line, as an environment often holds it, has \n for its line ends.
  .transform((text) => text.replaceAll('\\n', '\n'))
  .refine(isRsaKey, 'must be an RSA private key of 1024 bits or more, as PEM and without a passphrase');

export const sendingSettings = {
  smtpUrl: setting('SMTP_URL', readableBy(parseSmtpUrl).optional(), 'How mail leaves'),
  smtpElsewhere: setting(
    'MAILROLL_SMTP_ELSEWHERE',
    yesOrNo.default(false),
    'Tells a `web` that is not given SMTP_URL that the notifier has one',
  ),
  mailFrom: setting('MAILROLL_MAIL_FROM', sender.optional(), 'The sender of notices'),
  connectedAccount: setting(
    'MAILROLL_CONNECTED_ACCOUNT',
    z.string().optional(),
    'The account whose mailbox `init` made, where mail does not leave by that account',
  ),
  dailyMailLimit: setting(
    'MAILROLL_DAILY_MAIL_LIMIT',
    orOff(wholeNumber(1)).optional(),
    'Mails a day that the sending account may send, or off; a known provider’s own limit is the default',
  ),
  smtpTokenFile: setting(
    'MAILROLL_SMTP_TOKEN_FILE',
    z.string().optional(),
    'A file that holds an access token for XOAUTH2; it is read at each login',
  ),
  dkimKey: setting('MAILROLL_DKIM_KEY', rsaKey.optional(), 'The private key that signs outgoing mail'),
  dkimSelector: setting('MAILROLL_DKIM_SELECTOR', dnsName.default('mailroll'), 'That key’s name in DNS'),
  dkimDomain: setting('MAILROLL_DKIM_DOMAIN', dnsName.optional(), 'The signing domain'),
};

function isRsaKey(pem: string): boolean {
  try {
    const key = createPrivateKey(pem);
    return key.asymmetricKeyType === 'rsa' && (key.asymmetricKeyDetails?.modulusLength ?? 0) >= 1024;
  } catch {
    return false;
  }
}
