import type { SmtpMechanism, SmtpRoute } from '#libs/settings';
import { quoteReply, SendFailure } from '../failure.js';

/** What nodemailer and the sockets beneath it put on an error. */
export interface SmtpError extends Error {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
}

// Servers put off these refusals until the recipient or the text is given, though neither is at fault.
const NOT_OUR_RELAY = /relay(ing)? (access )?(denied|not permitted)|unable to relay|client host rejected/i;
const SENDER_REFUSED = /^5\d\d[ -]5\.1\.[78]\b|sender address rejected|SendAsDenied/i;

export function explainFailure(server: SmtpRoute, error: SmtpError, recipients: string[]): SendFailure {
  if (error instanceof SendFailure) return error;
  if (error.code === 'EENVELOPE' || error.code === 'EMESSAGE') return explainRefusedMail(server, error, recipients);
  const cause = quoteReply(error.message || error.code || 'no reason given');
  const message = `Sending through ${server.host} port ${server.port} failed: ${cause}. ${connectionAdvice(server, error)}`;
  return new SendFailure(message, { permanent: false });
}

export function explainRefusedLogin(
  { host, user }: SmtpRoute,
  tried: SmtpMechanism[],
  error: SmtpError,
  temporary: boolean,
): string {
  const by = tried.length > 0 ? ` by ${tried.join(', then ')}` : '';
  const said = quoteReply(error.response && !error.response.startsWith('334') ? error.response : error.message);
  const advice = tried.includes('XOAUTH2')
    ? 'Check that the access token is fresh and allows sending.'
    : 'Check the user and password in SMTP_URL; Gmail, iCloud, Yahoo and Fastmail want an app password.';
  return temporary
    ? `${host} cannot log ${user} in for now: ${said}.`
    : `${host} refused the login of ${user}${by}: ${said}. ${advice}`;
}

function explainRefusedMail({ host }: SmtpRoute, error: SmtpError, recipients: string[]): SendFailure {
  // Without a reply, it was nodemailer that found the mail to be over the server's stated size.
  const { command, response = error.message, responseCode = 552 } = error;
  const fail = (what: string, advice: string, permanent: boolean): SendFailure =>
    new SendFailure(`${host} ${what}: ${quoteReply(response)}. ${advice}`, { permanent });

  // 5.4.5 is how Gmail says that the day's quota is used up.
  if (responseCode < 500 || /^5\d\d[ -]5\.4\.5\b/.test(response)) {
    return fail('cannot take the mail for now', 'It will be tried again.', false);
  }
  if (responseCode === 530 || NOT_OUR_RELAY.test(response)) {
    return fail('does not relay for us', 'Put a user and password in SMTP_URL, or have it trust this machine.', false);
  }
  if ((command === 'MAIL FROM' && responseCode !== 552) || SENDER_REFUSED.test(response)) {
    const advice = "Set MAILROLL_MAIL_FROM, or the blog's From, to an address that this login may use.";
    return fail('refused the sender', advice, false);
  }
  if (command === 'RCPT TO') return fail(`refused mail to ${recipients.join(', ')}`, 'Check the address.', true);
  return fail('refused the mail', 'It will not be tried again.', true);
}

function connectionAdvice({ implicitTls }: SmtpRoute, { code, command, message, responseCode }: SmtpError): string {
  if (/cert|issuer/i.test(message)) {
    return 'Use the host name on its certificate, or add its authority with NODE_EXTRA_CA_CERTS.';
  }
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
