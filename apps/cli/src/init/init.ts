import { text } from 'node:stream/consumers';
import { canonicalAddress, FIRST_BLOG_SLUG, nameOwnerCommand } from '#libs/blogs';
import { loadSettings } from '#libs/settings';
import { mailboxUrlOf } from './account.js';
import { bareAddress, checkAddress } from './validation.js';
import { connectAccount } from './connect.js';
import { nonInteractivePrompter } from './prompter.js';
import { realNetwork } from './network.js';
import type { InitOptions, InitContext } from './options.js';
import { chooseOwner } from './owner.js';
import { setUpPosting } from './posting.js';
import { setUpPublicUrl } from './public-url.js';
import { readRows, saveRows } from './rows.js';
import { type NextStep, overriddenSettings, saveVariables, variablesOf } from './save.js';
import { terminalPrompter } from './terminal-prompter.js';

const NEXT_STEPS: Record<NextStep, string> = {
  start: 'Start Mailroll with `mailroll up`',
  restart:
    'Mailroll is running, and sends mail by its old settings. Stop it with Ctrl-C, and start it again with `mailroll up`',
  copy: 'The Mailroll at MAILROLL_ADMIN_URL has the mailbox. To send mail by this account, it also needs what was saved here in settings.env.',
  none: 'Mailroll is running, and needs no restart.',
};

export async function init(options: InitOptions): Promise<void> {
  const settings = loadSettings('command');
  const interactive = process.stdin.isTTY && process.stdout.isTTY && !options.yes && !options.passwordStdin;
  if (options.passwordStdin) options.password = (await text(process.stdin)).replace(/[\r\n]+$/, '');
  const dialogue = interactive ? terminalPrompter() : nonInteractivePrompter;
  const existing = await dialogue.during('Looking at what is set up', () => readRows(settings));
  await setUp({ options, settings, existing, dialogue, network: realNetwork });
}

/** Nothing is saved until everything has been asked and tested. */
export async function setUp(setup: InitContext): Promise<void> {
  const { options, settings, existing, dialogue } = setup;
  if (existing.previous) {
    dialogue.say('info', `This replaces the mailbox ${existing.previous.address}. Your posts stay.`);
  }
  const question = { message: 'Which mail account should Mailroll use?', flag: '--address', check: checkAddress };
  const address = bareAddress(await dialogue.ask({ ...question, given: options.address }));
  const account = await connectAccount(setup, address);
  const posting = await setUpPosting(setup, account);
  const owner = await chooseOwner(setup, address, posting);
  const variables = { ...variablesOf(account), ...(await setUpPublicUrl(setup)) };

  const rows = { ...posting, address, owner, mailboxUrl: mailboxUrlOf(account, account.user.imap) };
  const mailboxSaved = await dialogue.during('Saving', () => saveRows(existing, rows));
  const next = await saveVariables(settings, variables);
  dialogue.say('success', `Saved in ${settings.dataDir}`);
  const names = [...(mailboxSaved ? [] : ['MAILROLL_MAILBOX_URL']), ...overriddenSettings(variables)];
  if (names.length > 0) {
    dialogue.say(
      'warn',
      `Your environment or a .env file also sets ${names.join(', ')}, and that wins. Remove it there${mailboxSaved ? ' to use what was saved' : ', and run this again'}.`,
    );
  }
  dialogue.say(
    'info',
    'Older mail is skipped: only what arrives after a mailbox is first connected makes posts. To bring old mail in, use `mailroll import`.',
  );
  const named = posting.senders.map(canonicalAddress);
  const others = existing.senders.filter((sender) => !named.includes(canonicalAddress(sender)));
  if (others.length > 0) {
    dialogue.say('warn', `${others.join(', ')} can still post. \`mailroll senders remove ${others[0]}\` ends that.`);
  }
  if (owner) dialogue.say('info', `${owner} is the blog’s owner, and can sign in to change it.`);
  else dialogue.say('warn', `The blog has no owner yet. Name one with \`${nameOwnerCommand(FIRST_BLOG_SLUG)}\`.`);
  dialogue.say('info', NEXT_STEPS[next]);
  dialogue.finish(`Then mail a photo from ${posting.senders[0]} to ${posting.postingAddress ?? address}.`);
}
