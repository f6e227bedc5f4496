import { type Page, readList } from '../../client/lists.js';
import { asTyped, invocation } from '../../invocation.js';
import { aligned, facts, oneLine, shortened } from '../../terminal.js';
import type { Answer, Call, ListOptions } from '../client-command.js';
import { THERE_ARE_MORE } from '../list-answers.js';
import { type Mailbox, standingOf } from '../mailboxes/mailbox.js';
import { localTime } from '../wording.js';

type Step = Record<'id' | 'what' | 'at' | 'state', string> &
  Record<'dueAt' | 'error', string | null> & { attempts: number | null };

type Trace = Record<'id' | 'blog' | 'sender' | 'subject' | 'outcome' | 'summary', string> & {
  messageId: string | null;
  post: { id: string; url: string | null } | null;
  steps: Step[];
};

type Found = Page<Trace> & { unreadMailboxes: Mailbox[] };

const NOT_FOUND =
  'No such mail has come, going by senders, subjects and Message-IDs. It may still be on its way, or in a mailbox that cannot be read.';

export async function trace({ api, args, options }: Call<ListOptions & { json?: boolean }>): Promise<Answer> {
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
    ...(options.json ? unread.map(oneLine) : []),
    ...(more ? [THERE_ARE_MORE] : []),
    ...(failed || unread.length > 0 ? ['See `mailroll mailboxes`.'] : []),
  ];
  const lines = sections.flatMap((section, at) => (at > 0 ? ['', '', ...section] : section));
  return { data: items, lines, note: notes.join('\n'), failed };
}

function unreadLines(mailboxes: Mailbox[]): string[] {
  if (mailboxes.length === 0) return [];
  return [
    'Mail from this sender may lie in a mailbox that is not being read:',
    ...mailboxes.map((mailbox) => `  ${standingOf(mailbox)}`),
  ];
}

function linesOf({ id, blog, sender, subject, messageId, outcome, summary, post, steps }: Trace): string[] {
  const head = facts({
    Mail: id,
    Blog: blog,
    From: sender,
    Subject: subject,
    'Message-ID': messageId,
    Post: post && [post.id, post.url].filter(Boolean).join('  '),
    Outcome: `${outcome}. ${asTyped(summary)}`,
  });
  const rows = aligned(
    steps.map(({ at, state, what, attempts }) => [
      localTime(at),
      state,
      shortened(what, 100),
      attempts !== null && attempts > 1 && `${attempts} attempts`,
    ]),
  );
  return [...head, '', ...steps.flatMap((step, at) => [`  ${rows[at]}`, ...remarksOn(step)])];
}

function remarksOn({ id, state, error, dueAt }: Step): string[] {
  const remarks = [
    error && (state === 'done' ? `Earlier: ${error}` : error),
    state === 'waiting' && dueAt && `Due at ${localTime(dueAt)}`,
    (state === 'parked' || (state === 'waiting' && dueAt && error)) &&
      `Once that is mended: ${invocation()} retry ${id}`,
  ];
  return remarks.flatMap((remark) => (remark ? `      ${remark}` : []));
}
