import { createPrivateKey, X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { isLoopback } from '../hosts.js';
import { orOff, port, setting, urlWith, yesOrNo } from '../setting.js';

const text = z.string().optional();

const endpoint = urlWith('https', 'http')
  .refine((url) => !URL.canParse(url) || /^https/i.test(url) || isLoopback(new URL(url).hostname), 'must use https')
  .optional();

const oauth = {
  googleClientId: setting('MAILROLL_GOOGLE_CLIENT_ID', text, 'Your OAuth client at Google'),
  googleClientSecret: setting('MAILROLL_GOOGLE_CLIENT_SECRET', text, 'That client’s secret'),
  microsoftClientId: setting('MAILROLL_MICROSOFT_CLIENT_ID', text, 'Your app registration at Microsoft'),
  microsoftClientSecret: setting('MAILROLL_MICROSOFT_CLIENT_SECRET', text, 'That app’s secret, if it has one'),
  microsoftTenant: setting(
    'MAILROLL_MICROSOFT_TENANT',
    z
      .string()
      .regex(/^\w[\w.-]*$/, 'must be common, consumers, or a tenant’s id or domain')
      .default('common'),
    'Whose accounts that app signs in',
  ),
  oauthProvider: setting(
    'MAILROLL_OAUTH_PROVIDER',
    z.enum(['google', 'microsoft'], { error: 'must be google or microsoft' }).optional(),
    'Who issued MAILROLL_OAUTH_REFRESH_TOKEN',
  ),
  oauthRefreshToken: setting(
    'MAILROLL_OAUTH_REFRESH_TOKEN',
    text,
    'Logs in where MAILROLL_MAILBOX_URL or SMTP_URL has a user but no password',
  ),
  oauthConsentUrl: setting('MAILROLL_OAUTH_CONSENT_URL', endpoint, 'Replaces the provider’s consent page'),
  oauthTokenUrl: setting('MAILROLL_OAUTH_TOKEN_URL', endpoint, 'Replaces the provider’s token endpoint'),
};

const inbox = {
  inboxHost: setting('MAILROLL_INBOX_HOST', text, 'The address that the inbox binds; else MAILROLL_HOST'),
  lmtpPort: setting(
    'MAILROLL_LMTP_PORT',
    orOff(port).default(null),
    'The inbox as LMTP, for a mail server of your own',
  ),
  inboxDomain: setting(
    'MAILROLL_INBOX_DOMAIN',
    z
      .string()
      .toLowerCase()
      .regex(/^[\w-]+(\.[\w-]+)*$/, 'must be a domain, such as in.example.org')
      .optional(),
    'What follows the @ in a blog’s secret address; else the host of MAILROLL_PUBLIC_URL',
  ),
  inboxCertificate: setting(
    'MAILROLL_INBOX_CERT',
    pem('a certificate', (value) => new X509Certificate(value)),
    'The inbox’s certificate chain, which turns STARTTLS on',
  ),
  inboxKey: setting(
    'MAILROLL_INBOX_KEY',
    pem('a private key without a passphrase', createPrivateKey),
    'That certificate’s private key',
  ),
  inboxRequiresTls: setting(
    'MAILROLL_INBOX_REQUIRE_TLS',
    yesOrNo.default(false),
    'Whether clients on other machines must use STARTTLS',
  ),
};

export const oauthSettings = { ...oauth, ...inbox };

function pem(what: string, read: (value: string) => unknown): z.ZodType<string | undefined> {
  const isReadable = (value: string): boolean => {
    try {
      return Boolean(read(value));
    } catch {
      return false;
    }
  };
  return z
    .string()
    .transform((value) => value.replaceAll('\\n', '\n'))
    .refine(isReadable, `must be ${what}, as PEM; to name a file, add _FILE to the setting’s name`)
    .optional();
}
