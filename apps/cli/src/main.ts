import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { addBackupCommands } from './backup/commands.js';
import { addExportCommands } from './export/commands.js';
import { Failure, WRONG_CALL } from './failure.js';
import { addInspectCommands } from './inspect/commands.js';
import { asTyped } from './invocation.js';
import { addOperatorCommands } from './operate/commands.js';
import { addServingCommands } from './serve/commands.js';
import { addWaysInCommands } from './ways-in/commands.js';

const { version, description } = createRequire(import.meta.url)('#package.json') as Record<
  'version' | 'description',
  string
>;

const program = new Command('mailroll')
  .description(description)
  .version(version)
  .exitOverride()
  .showHelpAfterError(asTyped('See `mailroll --help`.'));

// Each command loads its code only when it runs, so that `--help` answers at once.
addServingCommands(program);
addWaysInCommands(program);
addInspectCommands(program);
addExportCommands(program);
addOperatorCommands(program);
addBackupCommands(program);

// A reader such as `head` may leave early.
process.stdout.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
// A failed start can leave sockets open. Exit once all that was printed has left.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
  const { message, stack, code } = error as NodeJS.ErrnoException;
  console.error(process.env.MAILROLL_LOG_LEVEL === 'debug' ? stack : asTyped(message || code || String(error)));
  return error instanceof Failure ? error.exitCode : 1;
}
