import { type AccessTokenService, grantOfSettings } from '#libs/mailboxes';
import type { Envelope } from '#libs/sending';
import { parseSmtpUrl, savedSettings, type Settings } from '#libs/settings';
import { runCheck, type Finding, ok, warning } from '#libs/telemetry';

const MEND =
  'Check SMTP_URL, in the environment, in .env or in settings.env in the data folder. Notices are tried again for five days.';

/** Logs in as the notifier does, offers the envelopes, and sends nothing. `tokens` is null without a database. */
export function checkSmtp(
  settings: Settings,
  tokens: AccessTokenService | null,
  listEnvelopes = async (): Promise<Envelope[]> => [],
): Promise<Finding[]> {
  return runCheck('SMTP', MEND, async () => {
    if (!settings.smtpUrl) {
      const mend = savedSettings(settings.dataDir).SMTP_URL
        ? 'One has been saved since Mailroll started. Stop it, and start it again.'
        : 'Run `mailroll init`, or set SMTP_URL.';
      return warning('None is set, so notices go to the local outbox.', mend);
    }
    const route = parseSmtpUrl(settings.smtpUrl);
    const byOAuth = route.kind === 'smtp' && route.user && !route.password && !settings.smtpTokenFile;
    const grant = byOAuth ? grantOfSettings(settings) : null;
    if (grant && !tokens) return warning('Not tried, since its OAuth tokens are in the database.', null);
    const accessToken = grant && tokens ? () => tokens.get(grant) : undefined;

    const { openTransport, SendDeferral } = await import('#libs/sending');
    const envelopes = await listEnvelopes();
    const transport = openTransport({ ...settings, accessToken });
    try {
      await transport.verify(envelopes).finally(() => transport.close());
    } catch (error) {
      if (!(error instanceof SendDeferral)) throw error;
      return warning(
        error.message,
        'A server that greylists does so for some minutes. Run `mailroll doctor` again later.',
      );
    }
    if (route.kind === 'sendmail') return ok(`${route.program ?? 'sendmail'} can be run.`);
    const login = route.user && `, and takes the login of ${route.user}`;
    const senders = envelopes.map(({ from }) => from).join(', ');
    const offered = senders && ` It takes an envelope from ${senders}. No mail was sent.`;
    return ok(`${route.host}:${route.port} answers${login}.${offered}`);
  });
}
