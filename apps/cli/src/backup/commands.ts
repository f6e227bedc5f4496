import type { Command } from 'commander';
import { examples } from '../invocation.js';

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .description('Write the database and its blobs to one archive; Mailroll may go on running')
    .argument('[file]', 'where to write it, or - for standard output (default: mailroll-TIME.tar)')
    .addHelpText('after', examples('backup mailroll.tar'))
    .action(async (file?: string) => (await import('./backup.js')).backUp(file));

  program
    .command('restore')
    .description('Load a backup into an empty installation, embedded or on Postgres')
    .argument('<file>', 'the archive, or - for standard input')
    .addHelpText('after', examples('restore mailroll.tar'))
    .action(async (file: string) => (await import('./restore.js')).restoreCommand(file));
}
