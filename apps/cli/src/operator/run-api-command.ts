import type { Command } from 'commander';
import type { ServiceName } from '#libs/services';
import { AdminApiError } from '../client/admin-client.js';
import { withAdminApi } from '../client/with-admin-api.js';
import { CommandError, EXIT_USAGE } from '../command-error.js';
import { withInvocation } from '../invocation.js';
import { loadService } from '../services.js';
import { terminalJson, terminalLine } from '../terminal.js';
import type { CommandHandler, CommandResult } from './api-command.js';

export async function runApiCommand(command: Command, action: CommandHandler, alsoStart: ServiceName[]): Promise<void> {
  const options = command.opts<{ json?: boolean }>();
  const args = (command.processedArgs as (string | string[] | undefined)[]).flatMap((given) => given ?? []);
  const name = command.parent?.parent ? command.parent.name() : command.name();
  const answer = await withAdminApi(name, async (api, own) => {
    for (const service of alsoStart) await own?.start(await loadService(service));
    // Beside a shared Postgres, services may be running elsewhere.
    return action({ api, args, options: options as never, stopped: own !== null && !own.settings.databaseUrl });
  }).catch(throwCommandError);
  printResult(answer, options);
}

export function printResult({ data, lines, note, failed }: CommandResult, { json }: { json?: boolean }): void {
  console.log(json ? terminalJson(data) : lines.map(terminalLine).join('\n'));
  if (note) console.error(withInvocation(note));
  if (failed) process.exitCode = 1;
}

/** An API error's message may quote a user's text. */
function throwCommandError(error: unknown): never {
  if (!(error instanceof AdminApiError)) throw error;
  const hint = error.status === 0 || error.status === 503 ? '\n`mailroll doctor` says what is wrong.' : '';
  throw new CommandError(terminalLine(error.message) + hint, error.status === 400 ? EXIT_USAGE : 1);
}
