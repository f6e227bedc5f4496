import { text } from 'node:stream/consumers';
import { loadSettings, parseMailboxUrl } from '#libs/settings';
import { bareAddress, checkAddress } from './checks.js';
import { connect } from './connect.js';
import { flagsAlone } from './dialogue.js';
import { realNetwork } from './network.js';
import type { InitOptions, Setup } from './options.js';
import { arrangePosting } from './posting.js';
import { arrangeReach } from './reach.js';
import { overridden, save, type Saved, variablesOf } from './save.js';
import { atTerminal } from './terminal.js';

const NEXT: Record<Saved, { counts: string; step: string }> = {
  applied: { counts: 'from now on', step: 'Start Mailroll with `mailroll up`' },
  'needs-start': { counts: 'once Mailroll has started', step: 'Start Mailroll with `mailroll up`' },
  'needs-restart': {
    counts: 'once Mailroll has restarted',
    step: 'Mailroll is running with the old settings. Stop it with Ctrl-C, and start it again with `mailroll up`',
  },
};

export async function init(options: InitOptions): Promise<void> {
  const settings = loadSettings('command');
  const interactive = process.stdin.isTTY && process.stdout.isTTY && !options.yes && !options.passwordStdin;
  if (options.passwordStdin) options.password = (await text(process.stdin)).replace(/[\r\n]+$/, '');
  await setUp({ options, settings, dialogue: interactive ? atTerminal() : flagsAlone, network: realNetwork });
}

/** Nothing is saved until everything has been asked and tested. */
export async function setUp(setup: Setup): Promise<void> {
  const { options, settings, dialogue } = setup;
  if (settings.mailboxUrl) {
    dialogue.say(
      'info',
      `This replaces the mailbox ${parseMailboxUrl(settings.mailboxUrl).username}. Your posts stay.`,
    );
  }
  const question = { message: 'Which mail account should Mailroll use?', flag: '--address', check: checkAddress };
  const address = bareAddress(await dialogue.ask({ ...question, given: options.address }));
  const account = await connect(setup, address);
  const posting = await arrangePosting(setup, account);
  const variables = { ...variablesOf(account, posting), ...(await arrangeReach(setup)) };

  const { counts, step } = NEXT[await dialogue.during('Saving', () => save(settings, variables))];
  dialogue.say('success', `Saved in ${settings.dataDir}`);
  const names = overridden(variables);
  if (names.length > 0) {
    dialogue.say(
      'warn',
      `Your environment or the .env file here also sets ${names.join(', ')}, and that wins. Remove it there to use what was saved.`,
    );
  }
  dialogue.say(
    'info',
    `Older mail is skipped: only what arrives ${counts} makes posts. To bring old mail in, use \`mailroll import\`.`,
  );
  dialogue.say('info', step);
  dialogue.finish(`Then mail a photo from ${posting.senders[0]} to ${posting.postingAddress ?? address}.`);
}
