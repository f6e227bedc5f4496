import type { Command } from 'commander';
import { Failure, WRONG_CALL } from '../../failure.js';
import { asClient, aSlug, ids, withListOptions } from '../client-command.js';

const parked = () => import('./parked.js');

const ID = '019b5a3e-7c00-7000-8000-000000000000';

export function addWorkCommands(program: Command): void {
  asClient(
    withListOptions(program.command('trace').description('Show all that became of a mail, or why it made no post'), 5)
      .argument('[clue...]', 'a sender, a Message-ID, words of the subject, or an id (default: the latest mails)')
      .option('--blog <slug>', 'only this blog’s', aSlug),
    ['trace ana@example.org', 'trace sunday in Lisbon'],
    async () => (await import('./trace.js')).trace,
  );
  asClient(
    withFilters(withListOptions(program.command('parked').description('List the work that waits for an operator'))),
    ['parked --job delivery'],
    async () => (await parked()).listParked,
  );
  asClient(
    withFilters(program.command('retry').description('Try parked or failing work again, now'))
      .argument('[id...]', 'as `parked` and `trace` show them', ids)
      .option('--all', 'all of it, or all of one --blog or --job')
      .hook('preAction', checkRetry),
    [`retry ${ID}`, 'retry --all --job notice'],
    async () => (await parked()).retry,
  );
  asClient(
    program.command('discard').description('Give up on parked work').argument('<id...>', 'as `parked` shows them', ids),
    [`discard ${ID}`],
    async () => (await parked()).discard,
  );
  asClient(
    program
      .command('replay')
      .description('Read stored mails again, which never makes a second post')
      .argument('<id...>', 'the mails, as `trace` shows them', ids),
    [`replay ${ID}`],
    async () => (await parked()).replay,
  );
  asClient(
    program
      .command('allow')
      .description('Allow the sender of a mail that was turned away, and fetch their mail after all')
      .argument('<id...>', 'the mails, as `trace` shows them', ids)
      .option('--as <sender>', 'make it another address of this sender, named by an address or id'),
    [`allow ${ID}`, `allow ${ID} --as ana@example.org`],
    async () => (await import('./allow.js')).allow,
  );
}

function withFilters(command: Command): Command {
  return command
    .option('--blog <slug>', 'only this blog’s', aSlug)
    .option('--job <job>', 'only this queue’s, as `status` names them');
}

function checkRetry(command: Command): void {
  const { all, blog, job } = command.opts();
  if (command.args.length > 0 ? !(all || blog || job) : all) return;
  throw new Failure(
    'Give either ids, or --all with its filters. `mailroll status` shows what is parked or failing.',
    WRONG_CALL,
  );
}
