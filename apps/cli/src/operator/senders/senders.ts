import type { AdminClient } from '../../client/admin-client.js';
import { allItems } from '../../client/lists.js';
import { CommandError, EXIT_USAGE } from '../../command-error.js';
import { terminalLine, formatTable } from '../../terminal.js';
import type { CommandResult, CommandContext, ListOptions } from '../api-command.js';
import { listResult } from '../list-result.js';

interface Sender {
  id: string;
  name: string | null;
  addresses: string[];
  language: string | null;
  trusted: boolean;
  fromSettings: boolean;
}

interface Fields {
  blog: string;
  name?: string;
  /** False for `--no-language`. */
  language?: string | false;
  trusted?: boolean;
}

export function listSenders({ api, options }: CommandContext<ListOptions>): Promise<CommandResult> {
  return listResult(api, `/blogs/${options.blog}/senders`, options, tableOf);
}

export async function addSender({
  api,
  args,
  options: { blog, name, language, trusted },
}: CommandContext<Fields>): Promise<CommandResult> {
  const sender = await api.call<Sender>('POST', `/blogs/${blog}/senders`, { addresses: args, name, language, trusted });
  return { data: sender, lines: tableOf([sender]) };
}

export async function changeSender(call: CommandContext<Fields>): Promise<CommandResult> {
  const { blog, name, trusted } = call.options;
  const language = call.options.language === false ? null : call.options.language;
  if (name === undefined && language === undefined && trusted === undefined) {
    throw new CommandError('Give --name, --language, --no-language, --trusted or --no-trusted.', EXIT_USAGE);
  }
  const { id } = await namedSender(call);
  const sender = await call.api.call<Sender>('PATCH', `/blogs/${blog}/senders/${id}`, { name, language, trusted });
  return { data: sender, lines: tableOf([sender]) };
}

export async function removeSender(call: CommandContext<Fields>): Promise<CommandResult> {
  const sender = await namedSender(call);
  await call.api.call('DELETE', `/blogs/${call.options.blog}/senders/${sender.id}`);
  return { data: sender, lines: [`Removed ${sender.addresses.join(', ')}.`] };
}

function namedSender({ api, args: [given = ''], options: { blog } }: CommandContext<Fields>): Promise<Sender> {
  return findSender(api, blog, given);
}

export async function findSender(
  api: AdminClient,
  blog: string,
  given: string,
  { orDomain = false } = {},
): Promise<Sender> {
  const name = given.trim().toLowerCase();
  const items = await allItems<Sender>(api, `/blogs/${blog}/senders`);
  const named = (entry: string): Sender | undefined =>
    items.find(({ id, addresses }) => id === entry || addresses.includes(entry));
  const sender = named(name) ?? (orDomain ? named(name.slice(name.lastIndexOf('@'))) : undefined);
  if (!sender) throw new CommandError(`The blog ${blog} has no sender “${terminalLine(given)}”.`);
  return sender;
}

function tableOf(senders: Sender[]): string[] {
  return formatTable(
    senders,
    {
      addresses: ({ addresses }) => addresses.join(', '),
      review: ({ trusted }) => (trusted ? 'skipped if proved' : 'always'),
      'set by': ({ fromSettings }) => (fromSettings ? 'settings' : 'API'),
      language: ({ language }) => language ?? 'the blog’s',
      name: ({ name }) => name,
    },
    'No senders.',
  );
}
