import { invocation } from '../../invocation.js';
import { aligned, facts, shortened } from '../../terminal.js';
import type { Answer, Call, ListOptions } from '../client-command.js';
import { answerWithList } from '../list-answers.js';
import { localTime } from '../wording.js';

type Step = Record<'id' | 'what' | 'at' | 'state', string> &
  Record<'dueAt' | 'error', string | null> & { attempts: number | null };

type Trace = Record<'id' | 'blog' | 'sender' | 'subject' | 'outcome' | 'summary', string> & {
  messageId: string | null;
  post: { id: string; url: string | null } | null;
  steps: Step[];
};

const NOT_FOUND = 'No such mail has come. It may still be on its way, or in a mailbox that cannot be read.';

export async function trace({ api, args, options: { blog, ...page } }: Call<ListOptions>): Promise<Answer> {
  const filters = { blog, q: args.join(' ').trim() || undefined };
  const answer = await answerWithList<Trace>(api, '/traces', { ...page, filters }, (traces) =>
    traces.flatMap((one, at) => [...(at > 0 ? ['', ''] : []), ...linesOf(one)]),
  );
  if (answer.lines.length > 0) return answer;
  return { ...answer, lines: [NOT_FOUND], note: 'See `mailroll mailboxes`.', failed: true };
}

function linesOf({ id, blog, sender, subject, messageId, outcome, summary, post, steps }: Trace): string[] {
  const head = facts({
    Mail: id,
    Blog: blog,
    From: sender,
    Subject: subject,
    'Message-ID': messageId,
    Post: post && [post.id, post.url].filter(Boolean).join('  '),
    Outcome: `${outcome}. ${summary}`,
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
    state === 'parked' && `Once that is mended: ${invocation()} retry ${id}`,
  ];
  return remarks.flatMap((remark) => (remark ? `      ${remark}` : []));
}
