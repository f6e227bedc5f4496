import { storedEnglish } from '#libs/i18n';
import type { MailboxCredentials, MailboxRepository, MailboxStatus } from '#libs/mailboxes';
import { formatMailboxUrl } from '#libs/settings';
import { runCheck, runChecks, type Finding, ok, problem, type CheckResult, warning } from '#libs/telemetry';
import { allRows } from './all-rows.js';

const START_A_FETCHER =
  'Start `mailroll up` or `mailroll run fetcher`. If fetchers run, check MAILROLL_FETCHER_CAP and MAILROLL_FETCHER_MAILBOXES.';

/** A mailbox that a fetcher holds is not logged in to again: providers limit logins, and count refused ones. */
export async function checkMailboxes(
  repository: MailboxRepository,
  credentials: MailboxCredentials,
  stopped: boolean,
): Promise<Finding[]> {
  const all = await allRows((cursor) => repository.list({}, { limit: 1000, cursor }));
  // Not those that were paused with their deleted blog.
  const mailboxes = all.filter(({ paused, isBehind }) => !(paused && isBehind));
  const needsLogin = ({ state }: MailboxStatus): boolean => state === 'unwatched' || state === 'connecting';
  const checkOne = async (mailbox: MailboxStatus): Promise<Finding[]> => {
    const run = async (): Promise<CheckResult> =>
      needsLogin(mailbox) ? logIn(mailbox, credentials, stopped) : asLastSeen(mailbox);
    const findings = await runCheck('Mailbox', howToMend(mailbox), run);
    return findings.map((finding) => ({ ...finding, says: `${formatMailboxUrl(mailbox)}: ${finding.says}` }));
  };
  const known = mailboxes.filter((mailbox) => !needsLogin(mailbox));
  return runChecks('Mailbox', [...known, ...mailboxes.filter(needsLogin)], checkOne);
}

function asLastSeen(mailbox: MailboxStatus): CheckResult {
  const { id, name, state, holder, lastError } = mailbox;
  if (state === 'watching') return ok(`Watched by ${holder}.`);
  if (state === 'paused') return warning('It is paused.', `\`mailroll mailboxes resume ${name ?? id}\``);
  return problem(storedEnglish(lastError) ?? `It is ${state}.`, howToMend(mailbox));
}

async function logIn(mailbox: MailboxStatus, credentials: MailboxCredentials, stopped: boolean): Promise<CheckResult> {
  const { testConnection } = await import('#libs/mailbox-clients');
  const result = await testConnection({
    ...mailbox,
    ...(await credentials.loginFor(mailbox)),
    timeoutMs: 15_000,
  });
  if (!result.ok) return problem(result.problem, howToMend(mailbox));
  if (stopped || mailbox.state !== 'unwatched') return ok('The login works.');
  return problem('The login works, but no fetcher holds it.', START_A_FETCHER);
}

function howToMend({ id, name, fromSettings }: MailboxStatus): string {
  if (fromSettings) return 'Correct MAILROLL_MAILBOX_URL, and start Mailroll again.';
  return `Mend its server, or \`mailroll mailboxes set ${name ?? id} --password-stdin\` for a new password, or --url.`;
}
