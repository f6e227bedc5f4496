import { providerOfHost } from '#libs/providers';
import type { SmtpRoute } from '#libs/settings';
import { quoteReply, SendDeferral, SendFailure } from '../failure.js';
import type { Envelope } from '../transport.js';
import { causeOfRefusal } from './refusals.js';

/** What nodemailer and the sockets beneath it put on an error. */
export interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
  /** Set by our own login handlers, since `command` names the handler and not what it chose. */
  mechanism?: string;
}

/** A login that could not be tried. It is no `SendFailure`, because nodemailer rewrites `message` and `permanent`. */
export class LoginSetupError extends Error {
  constructor(readonly reason: string) {
    super(reason);
  }
}

export const NO_PASSWORD = 'SMTP_URL has no password. Write user:password@ before the host.';

const NAME_THIS_MACHINE = 'Give it a name in your own domain: add ehlo=blog.example.org to SMTP_URL.';
const MECHANISM_REFUSED = /^50[234]|mechanism/i;

export function explainFailure(route: SmtpRoute, error: SmtpError, envelope?: Envelope): SendFailure {
  if (error instanceof SendFailure) return error;
  if (error instanceof LoginSetupError) return new SendFailure(error.reason, { permanent: false });
  if (error.code === 'EAUTH' && !route.password) return new SendFailure(NO_PASSWORD, { permanent: false });
  if (envelope && (error.code === 'EENVELOPE' || error.code === 'EMESSAGE'))
    return explainRefusedMail(route, error, envelope);
  const cause = quoteReply(error.message || error.code || 'no reason given');
  const message = `Sending through ${route.host} port ${route.port} failed: ${cause}. ${connectionAdvice(route, error)}`;
  return new SendFailure(message, { permanent: false });
}

/** Whether the server itself turned the login down. */
export function isRefusedLogin(error: SmtpError): boolean {
  return error.code === 'EAUTH' && error.response !== undefined && !(error instanceof LoginSetupError);
}

export function isTemporary({ responseCode = 0 }: SmtpError): boolean {
  return responseCode >= 400 && responseCode < 500;
}

export function mechanismOf({ mechanism, command = '' }: SmtpError): string {
  return mechanism ?? command.replace('AUTH ', '');
}

export function explainRefusedLogin({ host, user }: SmtpRoute, error: SmtpError): string {
  const reply = quoteReply(error.response && !error.response.startsWith('334') ? error.response : error.message);
  return isTemporary(error)
    ? `${host} cannot log ${user} in for now: ${reply}.`
    : `${host} refused the login of ${user} by ${mechanismOf(error)}: ${reply}. ${loginAdvice(host, error)}`;
}

function loginAdvice(host: string, error: SmtpError): string {
  if (MECHANISM_REFUSED.test(error.response ?? '')) {
    return 'It does not offer that mechanism. Change auth= in SMTP_URL, or leave it out.';
  }
  if (mechanismOf(error) === 'XOAUTH2') return 'Check that the access token is fresh and allows sending.';
  const provider = providerOfHost(host);
  return `Check the user and password in SMTP_URL${provider?.appPassword ? `; ${provider.name} wants an app password` : ''}.`;
}

function explainRefusedMail({ host }: SmtpRoute, error: SmtpError, { from, to }: Envelope): SendFailure {
  // Without a reply, it was nodemailer that found the mail to be over the server's stated size.
  const { command, response = error.message, responseCode = 552 } = error;
  const fail = (what: string, advice: string, permanent: boolean): SendFailure =>
    new SendFailure(`${host} ${what}: ${quoteReply(response)}. ${advice}`, { permanent });

  switch (causeOfRefusal({ command, response, responseCode })) {
    case 'passing': {
      const failure = fail('cannot take the mail for now', 'It will be tried again.', false);
      return isTemporary(error) ? new SendDeferral(failure.message) : failure;
    }
    case 'relay':
      return fail(
        'does not relay for us',
        'Put a user and password in SMTP_URL, or have it trust this machine.',
        false,
      );
    case 'greeting':
      return fail('refused our name', NAME_THIS_MACHINE, false);
    case 'sender':
      return fail(`refused the sender ${from || '<>'}`, senderAdvice(response), false);
    case 'recipient':
      return fail(`refused mail to ${to.join(', ')}`, 'Check the address.', true);
    case 'mail':
      return fail('refused the mail', 'It will not be tried again.', true);
  }
}

function senderAdvice(response: string): string {
  return /identities failed the check/i.test(response)
    ? 'Verify the address that it names in Amazon SES, in that region. In the sandbox, recipients need that too.'
    : "Set MAILROLL_MAIL_FROM, or the blog's From, to an address that this login may use.";
}

function connectionAdvice({ implicitTls }: SmtpRoute, { code, command, message, responseCode }: SmtpError): string {
  if (/cert|issuer/i.test(message)) {
    return 'Use the host name on its certificate, or add its authority with NODE_EXTRA_CA_CERTS.';
  }
  if (responseCode && (command === 'EHLO' || command === 'HELO')) return NAME_THIS_MACHINE;
  if (command === 'STARTTLS' && responseCode) {
    return 'Mail leaves this machine only inside TLS: turn on STARTTLS there, or use smtps://.';
  }
  if (implicitTls && /wrong version number|packet length/i.test(message)) {
    return 'That port does not begin with TLS: write smtp:// in SMTP_URL.';
  }
  if (!implicitTls && /greeting never/i.test(message))
    return 'If that port begins with TLS, write smtps:// in SMTP_URL.';
  if (code === 'ENOTFOUND') return 'Check the host name in SMTP_URL.';
  return 'If this lasts, check the host and port in SMTP_URL, and that no firewall blocks them.';
}
