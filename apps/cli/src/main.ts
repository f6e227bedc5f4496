import { CommanderError } from 'commander';
import { Failure, WRONG_CALL } from './failure.js';
import { fileTrouble } from './files.js';
import { asTyped } from './invocation.js';
import { wholeProgram } from './program.js';

// A reader such as `head` may leave early.
process.stdout.on('error', () => {});

try {
  await wholeProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
// A failed start can leave sockets open. Exit once all that was printed has left.
process.stdout.write('', () => process.stderr.write('', () => process.exit()));

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
  const { message, stack, code, path } = error as NodeJS.ErrnoException;
  const words = path ? `${path}: ${fileTrouble(error)}` : message || code || String(error);
  console.error(process.env.MAILROLL_LOG_LEVEL === 'debug' ? stack : asTyped(words));
  return error instanceof Failure ? error.exitCode : 1;
}
