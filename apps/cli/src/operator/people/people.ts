import { open, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { CommandError, EXIT_USAGE } from '../../command-error.js';
import { describeFileError } from '../../files.js';
import { formatTable } from '../../terminal.js';
import type { CommandContext, CommandResult } from '../api-command.js';

type Counts = Record<string, number>;
type PersonCall = CommandContext<{ blog?: string; wholeSender?: boolean; yes?: boolean }>;

interface InBlog {
  blog: string;
  addresses: string[];
  otherAddresses: string[];
  rows: Counts;
}

interface Erased {
  blogs: (InBlog & { left: Counts; mailsLeft: string[]; targetsLeft: string[] })[];
  revokedTokens: string[];
  filesRemoved: boolean;
}

export async function showPerson(call: PersonCall): Promise<CommandResult> {
  const found = await call.api.call<{ blogs: InBlog[] }>('POST', '/people/find', bodyOf(call));
  const hint = 'If those are theirs too, add --whole-sender.';
  return { data: found, lines: [...tableOf(found.blogs, 'holds'), ...othersOf(found.blogs, hint)] };
}

export async function exportPerson(call: PersonCall): Promise<CommandResult> {
  const [, path = ''] = call.args;
  const shown = await showPerson(call);
  const file = await open(path, 'wx', 0o600).catch((error: NodeJS.ErrnoException) => {
    const problems: Record<string, string> = { EEXIST: 'It exists already.', ENOENT: 'There is no such folder.' };
    throw new CommandError(`${path}: ${problems[error.code ?? ''] ?? describeFileError(error)}`, EXIT_USAGE);
  });
  const destination = file.createWriteStream();
  try {
    const { body } = await call.api.request('/people/export', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(bodyOf(call)),
    });
    await pipeline(body ?? [], destination);
  } catch (error) {
    destination.destroy();
    await rm(path, { force: true });
    throw error;
  }
  return { ...shown, note: `Saved to ${path}.` };
}

export async function erasePerson(call: PersonCall): Promise<CommandResult> {
  if (!call.options.yes) {
    return { ...(await showPerson(call)), note: 'Nothing was erased. Add --yes: it cannot be undone.', failed: true };
  }
  const erased = await call.api.call<Erased>('POST', '/people/erase', bodyOf(call));
  const left = erased.blogs.flatMap(({ blog, left, mailsLeft, targetsLeft }) => [
    ...lineOf(`In ${blog}, the address is still in rows that are not theirs alone`, listed(left)),
    ...lineOf(`In ${blog}, it is still in these stored mails of others`, mailsLeft.join(', ')),
    ...lineOf(`In ${blog}, these targets have yet to remove what they show of theirs`, targetsLeft.join(', ')),
  ]);
  const revoked = lineOf('These tokens were named after them, and are revoked', erased.revokedTokens.join(', '));
  const others = othersOf(erased.blogs, 'If one of those is theirs too, erase it in turn.');
  const note = !erased.filesRemoved && 'Their files are removed once no backup or upgrade is under way.';
  return { data: erased, lines: [...tableOf(erased.blogs, 'erased'), ...revoked, ...left, ...others], note };
}

function bodyOf({ args: [address], options: { blog, wholeSender } }: PersonCall): object {
  return { address, blog, wholeSender };
}

function lineOf(says: string, what: string): string[] {
  return what ? [`${says}: ${what}.`] : [];
}

function othersOf(blogs: InBlog[], hint: string): string[] {
  return blogs.flatMap(({ blog, otherAddresses }) => {
    const says = `In ${blog}, their entry among the senders is also for ${otherAddresses.join(', ')}, which is left out.`;
    if (otherAddresses.length === 0) return [];
    return otherAddresses.every((one) => one.startsWith('@')) ? says : `${says} ${hint}`;
  });
}

function tableOf(blogs: InBlog[], heading: string): string[] {
  return formatTable(
    blogs,
    {
      blog: ({ blog }) => blog,
      addresses: ({ addresses }) => addresses.join(', '),
      [heading]: ({ rows }) => listed(rows),
    },
    'Nothing is held about this address.',
  );
}

function listed(counts: Counts): string {
  return Object.entries(counts)
    .map(([table, count]) => (table === 'blogs' ? 'its owner' : `${table.replaceAll('_', ' ')} ${count}`))
    .join(', ');
}
