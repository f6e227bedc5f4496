import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ServiceName } from '#libs/services';
import type { AdminClient } from '../client/admin-client.js';
import { examples } from '../invocation.js';

export interface CommandContext<Options = object> {
  api: AdminClient;
  args: string[];
  options: Options;
  /** Nothing is running, so work that this call causes waits for the next start. */
  stopped: boolean;
}

export interface CommandResult {
  /** For `--json`. */
  data: unknown;
  /** For people. */
  lines: string[];
  /** Said on standard error, either way. */
  note?: string | false;
  failed?: boolean;
}

export const NOT_RUNNING_NOTE = 'Mailroll is not running, so the rest waits for `mailroll up`.';

export type CommandHandler = (call: CommandContext<never>) => Promise<CommandResult>;

export interface ListOptions {
  blog?: string;
  state?: string;
  limit: number;
  all?: boolean;
}

/** Makes `command` a client of the admin API. `load` keeps its code out of `--help`. */
export function defineApiCommand(
  command: Command,
  calls: string[],
  load: () => Promise<CommandHandler>,
  alsoStart: ServiceName[] = [],
): void {
  command
    .option('--json', 'print JSON, for scripts')
    .addHelpText('after', examples(...calls))
    .action(async () => (await import('./run-api-command.js')).runApiCommand(command, await load(), alsoStart));
}

/** The group's default command, so it also receives a mistyped command name. */
export function listCommand(group: Command, description: string): Command {
  const list = group.command('list', { isDefault: true }).description(description).allowExcessArguments();
  return withListOptions(list).hook('preAction', ({ args: [word] }) => {
    const known = group.commands.map((command) => command.name()).join(', ');
    if (word !== undefined) list.error(`error: unknown command '${word}'. ${group.name()} has ${known}.`);
  });
}

export function withBlog(command: Command): Command {
  return command.option('--blog <slug>', 'the blog', parseSlug, 'main');
}

export function withListOptions(command: Command, limit = 50): Command {
  return command
    .option('--limit <count>', 'how many to show, newest first', parseCount, limit)
    .addOption(new Option('--all', 'show every one').conflicts('limit'));
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

// Ids and slugs go into paths, so they are checked before any call.

export function parseId(text: string): string {
  if (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text.trim())) return text.trim().toLowerCase();
  throw new InvalidArgumentError('It must be a whole id, as the lists show them.');
}

export function parseIds(text: string, earlier: string[] = []): string[] {
  return [...earlier, parseId(text)];
}

export function parseSlug(text: string): string {
  if (/^[a-z0-9-]+$/i.test(text)) return text.toLowerCase();
  throw new InvalidArgumentError('A blog’s slug has only letters, digits and hyphens.');
}
