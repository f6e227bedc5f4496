import { type ApiPage, readList } from '../../client/lists.js';
import { withInvocation, invocation } from '../../invocation.js';
import { alignColumns, formatFields, terminalLine, truncateToWidth } from '../../terminal.js';
import type { CommandResult, CommandContext, ListOptions } from '../api-command.js';
import { MORE_ITEMS_NOTE } from '../list-result.js';
import { type MailboxJson, describeMailboxState } from '../mailboxes/mailbox.js';
import { localTime } from '../local-time.js';

type Step = Record<'id' | 'what' | 'at' | 'state', string> &
  Record<'dueAt' | 'error' | 'undelivered', string | null> & { attempts: number | null };

type Trace = Record<'id' | 'blog' | 'sender' | 'subject' | 'outcome' | 'summary', string> & {
  messageId: string | null;
  post: { id: string; url: string | null } | null;
  steps: Step[];
};

type Found = ApiPage<Trace> & { unreadMailboxes: MailboxJson[] };

const NOT_FOUND =
  'No such mail has come, going by senders, subjects and Message-IDs. It may still be on its way, or in a mailbox that cannot be read.';

export async function trace({
  api,
  args,
  options,
}: CommandContext<ListOptions & { json?: boolean }>): Promise<CommandResult> {
  const filters = { blog: options.blog, q: args.join(' ').trim() || undefined };
  const { items, more, lastPage } = await readList<Trace>(
    api,
    '/traces',
    filters,
    options.all ? Infinity : options.limit,
  );
  const failed = items.length === 0;
  const unread = unreadLines((lastPage as Found).unreadMailboxes);
  const sections = [...(failed ? [[NOT_FOUND]] : items.map(linesOf)), ...(unread.length > 0 ? [unread] : [])];
  const notes = [
    // The JSON is an array of traces, which has no place for them.
    ...(options.json ? unread.map(terminalLine) : []),
    ...(more ? [MORE_ITEMS_NOTE] : []),
    ...(failed || unread.length > 0 ? ['See `mailroll mailboxes`.'] : []),
  ];
  const lines = sections.flatMap((section, at) => (at > 0 ? ['', '', ...section] : section));
  return { data: items, lines, note: notes.join('\n'), failed };
}

function unreadLines(mailboxes: MailboxJson[]): string[] {
  if (mailboxes.length === 0) return [];
  return [
    'Mail from this sender may lie in a mailbox that is not being read:',
    ...mailboxes.map((mailbox) => `  ${describeMailboxState(mailbox)}`),
  ];
}

function linesOf({ id, blog, sender, subject, messageId, outcome, summary, post, steps }: Trace): string[] {
  const head = formatFields({
    Mail: id,
    Blog: blog,
    From: sender,
    Subject: subject,
    'Message-ID': messageId,
    Post: post && [post.id, post.url].filter(Boolean).join('  '),
    Outcome: `${outcome}. ${withInvocation(summary)}`,
  });
  const rows = alignColumns(
    steps.map(({ at, state, undelivered, what, attempts }) => [
      localTime(at),
      undelivered ?? state,
      truncateToWidth(what, 100),
      attempts !== null && attempts > 1 && `${attempts} attempts`,
    ]),
  );
  return [...head, '', ...steps.flatMap((step, at) => [`  ${rows[at]}`, ...remarksOn(step)])];
}

function remarksOn({ id, state, undelivered, error, dueAt }: Step): string[] {
  const remarks = [
    error && (state === 'done' && !undelivered ? `Earlier: ${error}` : error),
    state === 'waiting' && dueAt && `Due at ${localTime(dueAt)}`,
    (state === 'parked' || (state === 'waiting' && dueAt && error)) &&
      `Once that is mended: ${invocation()} retry ${id}`,
  ];
  return remarks.flatMap((remark) => (remark ? `      ${remark}` : []));
}
