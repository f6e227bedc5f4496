import type { Command } from 'commander';
import { examples } from '../invocation.js';
import type { InspectOptions } from './inspect.js';

export function addInspectCommands(program: Command): void {
  program
    .command('inspect')
    .description('Show the post that each mail would become; needs no server and stores nothing')
    .argument('<file...>', 'saved mails (.eml), or - for standard input')
    .option('--json', 'print one line of JSON for each file')
    .option('--headers', 'show each part’s headers in the MIME tree')
    .option('--time-zone <name>', 'the blog’s time zone, such as Europe/Lisbon (default: this machine’s)')
    .addHelpText('after', examples('inspect holiday.eml', 'inspect --json mails/*.eml'))
    .action(async (files: string[], options: InspectOptions) => (await import('./inspect.js')).inspect(files, options));
}
