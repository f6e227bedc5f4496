import { canonicalAddress, FIRST_BLOG_SLUG, nameOwnerCommand } from '#libs/blogs';
import { message } from '#libs/i18n';
import { signInUrl } from '#libs/sessions';
import { loadSettings } from '#libs/settings';
import type { Prompter } from '#libs/setup';
import type { AdminClient } from '../client/admin-client.js';
import { withAdminApi } from '../client/with-admin-api.js';
import { CommandError } from '../command-error.js';
import { readSecrets } from '../operator/read-secrets.js';
import { requestSignInLink } from '../serve/sign-in-link.js';
import { dashboardCode } from './dashboard-code.js';
import { type InitAnswers, interview } from './interview.js';
import { realNetwork } from './network.js';
import { type InitContext, type InitOptions, TEST_MAIL_SECONDS, type WithApi } from './options.js';
import { nonInteractivePrompter } from './prompter.js';
import { readRows } from './rows.js';
import { saveAnswers } from './save.js';
import { RELAY_FLAGS } from './sending.js';
import { terminalPrompter } from './terminal-prompter.js';

/** In the order of their lines. */
const PIPED_PASSWORDS = [
  { key: 'password', name: 'password', question: 'The account’s password' },
  { key: 'smtpPassword', name: 'SMTP password', question: 'The SMTP login’s password' },
] as const;

export async function init(options: InitOptions): Promise<void> {
  const piped = PIPED_PASSWORDS.filter(({ key }) => options[`${key}Stdin`]);
  const interactive = process.stdin.isTTY && process.stdout.isTTY && !options.yes && piped.length === 0;
  const passwords = piped.length > 0 ? await readSecrets(...piped) : [];
  for (const { key } of piped) options[key] = passwords.shift();
  const dialogue = interactive ? terminalPrompter() : nonInteractivePrompter;
  const setup = await openSetup(options, dialogue, (use) => withAdminApi('init', use));
  const { account } = await setUp(setup);
  await showDashboard(setup);
  if (account && !account.sending && !interactive) {
    throw new CommandError(`The mailbox is saved, but cannot send. Run \`mailroll init ${RELAY_FLAGS}\`.`);
  }
}

/** The same questions for the operator's browser. `api` is that of the `up` in which this runs. */
export async function initInBrowser(dialogue: Prompter, api: AdminClient): Promise<void> {
  await setUp({ ...(await openSetup({ wait: TEST_MAIL_SECONDS }, dialogue, (use) => use(api))), inBrowser: true });
}

async function openSetup(options: InitOptions, dialogue: Prompter, withApi: WithApi): Promise<InitContext> {
  const settings = loadSettings('command');
  const existing = await dialogue.during(message('setup.working'), () => readRows(settings, withApi));
  return { options, settings, existing, dialogue, network: realNetwork, withApi };
}

/** Nothing is saved until everything has been asked and tested. */
export async function setUp(setup: InitContext): Promise<InitAnswers> {
  const { settings, dialogue, inBrowser } = setup;
  const answers = await interview(setup);
  const { reloaded, overridden } = await dialogue.during(message('setup.working'), () => saveAnswers(setup, answers));
  if (!inBrowser) dialogue.say('success', `Saved in ${settings.dataDir}`, whatRuns(reloaded, settings.adminUrl));
  if (overridden.length > 0) dialogue.say('warn', message('setup.saved.overridden', { names: overridden }));
  report(setup, answers);
  return answers;
}

function whatRuns(reloaded: boolean, adminUrl: string | undefined): string {
  if (reloaded) return 'Mailroll is running, and needs no restart.';
  return adminUrl
    ? 'The Mailroll at MAILROLL_ADMIN_URL has the mailbox. To send mail by this account, it also needs what was saved here in settings.env.'
    : 'Start Mailroll with `mailroll up`';
}

function report({ existing, dialogue }: InitContext, answers: InitAnswers): void {
  const { address, account, sending, blog, people, posting } = answers;
  const named = posting.senders.map(canonicalAddress);
  const others = existing.senders.filter((sender) => !named.includes(canonicalAddress(sender)));
  if (others.length > 0) dialogue.say('warn', message('setup.saved.otherSenders', { addresses: others }));
  if (account && !sending) dialogue.say('warn', message('setup.sending.none'));
  if (sending && sending.from !== address && posting.postingAddress) {
    dialogue.say('warn', message('setup.sending.forward', { from: sending.from, address }));
  }
  if (!people.owner) {
    dialogue.say('warn', `The blog has no owner yet. Name one with \`${nameOwnerCommand(FIRST_BLOG_SLUG)}\`.`);
  }
  dialogue.say(
    'info',
    message('owner.privacy.saved', { visibility: blog.visibility }),
    ...(people.owner ? [message('setup.saved.owner', { address: people.owner })] : []),
    ...(existing.previous?.address === address ? [] : [message('setup.saved.olderMail')]),
  );
  const from = people.author?.address ?? posting.senders[0];
  if (from) dialogue.say('success', message('setup.saved.next', { from, address: posting.postingAddress ?? address }));
}

/** Output that is no terminal may be a log, so it gets no link that signs in. */
async function showDashboard({ dialogue, withApi }: InitContext): Promise<void> {
  if (!process.stdout.isTTY)
    return dialogue.say('info', `The dashboard: ${signInUrl(loadSettings('command').publicUrl)}`);
  const link = await dialogue.during(message('setup.working'), () => withApi((api) => requestSignInLink(api, {})));
  const code = dashboardCode(link);
  dialogue.say(
    'info',
    code
      ? 'Scan this with your phone to open the dashboard. It signs you in once, within 15 minutes, while Mailroll runs.'
      : 'This link opens the dashboard, on this computer only. For a QR code that your phone can open, run `mailroll init --reach wifi --yes`',
  );
  if (code) console.log(`\n${code}`);
  dialogue.link(link);
}
