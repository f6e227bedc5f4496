import { blogStateOf } from '#libs/blogs';
import { inEnglish, storedEnglish } from '#libs/i18n';
import { isNearMiss, type TurnedAwayMail } from '#libs/mailboxes';
import { type DeferredMail, deferralInEnglish, whereItWaits } from '#libs/mails';
import type { Notice } from '#libs/notices';
import type { Post } from '#libs/posts';
import type { MailHistory } from './mail-history.js';
import { describeDecision } from './steps.js';
import type { Trace, TraceStep } from './trace.schemas.js';

type TraceSummary = Pick<Trace, 'outcome' | 'summary'>;

/** The answer to “where is my post?”. */
export function summariseTrace(history: MailHistory, steps: TraceStep[]): TraceSummary {
  const { post, mail } = history;
  const { outcome, summary } = post
    ? { outcome: post.state, summary: describePostState(post, history) }
    : whyNoPost(history);
  const again = mail.duplicates > 0 && 'It came more than once, and a duplicate makes no second post.';
  const heldBack = storedEnglish(history.deliveries.find((delivery) => delivery.heldBack)?.lastError);
  return {
    outcome,
    summary: [summary, describeWorstStep(steps), heldBack && `A delivery waits. ${heldBack}`, again]
      .flatMap((words) => (words ? sentence(words) : []))
      .join(' '),
  };
}

/** Part of the summary of a mail whose sender can be allowed. The console has a button in its place. */
export function howToAllow(id: string): string {
  return ` To allow its sender and fetch it: \`mailroll allow ${id}\`, or POST /api/v1/turned-away/${id}/allow`;
}

export function whyTurnedAway({ id, sender, reason, state }: TurnedAwayMail): string {
  const mend = sender && !isNearMiss({ reason }) ? howToAllow(id) : '';
  const afterwards = {
    left: `It was left in its mailbox.${mend}`,
    wanted: 'Its sender has been allowed since, and it is about to be fetched.',
    fetched: 'It has been fetched since, and has a trace of its own.',
    gone: 'It left its mailbox before it could be fetched.',
  };
  return `${storedEnglish(reason)} ${afterwards[state]}`;
}

export function whyDeferred(mail: Pick<DeferredMail, 'cause' | 'stored' | 'via'>): string {
  const { reason, remedy } = deferralInEnglish(mail.cause);
  return `Its last try ended with “${reason}” ${inEnglish(whereItWaits(mail))} ${remedy}`;
}

function whyNoPost({ blog, mail, notices, decisions }: MailHistory): TraceSummary {
  if (mail.removedPostId) {
    const deletion = decisions.find(({ action }) => action === 'delete');
    const how = deletion ? `deleted by ${deletion.who}` : 'removed by housekeeping';
    return { outcome: 'removed', summary: `Its post was ${how}, and the same mail makes no other.` };
  }
  if (mail.state === 'parked') return { outcome: 'parked', summary: 'It is stored, but could not be read.' };
  if (mail.state === 'waiting' && !mail.dueAt) {
    return { outcome: 'deferred', summary: whyDeferred({ cause: 'blog-full', stored: true, via: mail.via }) };
  }
  if (mail.state === 'waiting' || mail.state === 'working') {
    return {
      outcome: 'unread',
      summary:
        blogStateOf(blog) === 'active'
          ? 'It is stored, and waits for the parser.'
          : `It is stored, and waits while its blog is ${blogStateOf(blog)}.`,
    };
  }
  const refusal = mail.state === 'refused' ? storedEnglish(mail.lastError ?? '') : '';
  if (mail.kind === 'bounce') {
    return { outcome: 'bounce', summary: `It is a delivery report, which makes no post. ${refusal}` };
  }
  if (mail.kind === 'reply') {
    return {
      outcome: 'reply',
      summary: `It is a reply to a notice, which makes no post. ${refusal || describeAnswer(notices)}`,
    };
  }
  return { outcome: 'refused', summary: `It made no post. ${refusal}` };
}

function describeAnswer(notices: Notice[]): string {
  const answer = notices.find((notice): notice is Notice<'answer'> =>
    ['answer', 'comment-result'].includes(notice.kind),
  );
  if (answer) return `Its writer was told: ${storedEnglish(answer.details.says)}`;
  const commentId = notices.find(({ kind }) => kind === 'comment')?.commentId;
  if (commentId) return `It became the comment ${commentId}.`;
  return notices.some(({ kind }) => kind === 'help') ? 'Its words were unclear, so its writer was sent help.' : '';
}

function describePostState(post: Post, history: MailHistory): string {
  const { decisions, notices } = history;
  const last = decisions.findLast(({ action }) => action !== 'edit');
  switch (post.state) {
    case 'processing':
      return 'Its post waits for its photos.';
    case 'held':
      return `Its post is held for an operator, who can send its notice, publish it or reject it. ${storedEnglish(post.authentication ?? '')}`;
    case 'pending':
      if (post.submitted) return 'Its post waits for a moderator.';
      if (post.imported) return 'Its post was imported, so nobody is asked: it waits for an operator.';
      return notices.findLast(({ kind }) => kind === 'review')?.outcome === 'outbox'
        ? `Its post waits for a yes from ${post.author}, but the notice is in the local outbox, as SMTP_URL is not set.`
        : `Its post waits for a yes from ${post.author}.`;
    case 'approved':
      return `Its post is approved, and ${whatApprovalWaitsFor(post, history)}.`;
    case 'published':
      return `Its post is published${post.latestRevisionId === post.publishedRevisionId ? '' : ', and a newer revision is not'}.`;
    case 'expired':
      return 'Its post expired, since nobody decided on it. A new notice reopens it.';
    default:
      return `Its post is not on the blog. ${last ? describeDecision(last) : ''}`;
  }
}

function whatApprovalWaitsFor({ publishAt }: Post, { blog, isCatchingUp }: MailHistory): string {
  if (blogStateOf(blog) !== 'active') return `waits while its blog is ${blogStateOf(blog)}`;
  if (isCatchingUp) {
    return 'waits until its blog has read the mail that waited, which may withdraw it. If this lasts, look for a failing mailbox or a parked mail';
  }
  return publishAt ? `is due at ${publishAt.toISOString()}` : 'waits for the publisher';
}

/** The one step that most needs looking at. A notice that got nowhere counts until a later one has left. */
function describeWorstStep(steps: TraceStep[]): string | null {
  const parked = steps.find(({ state }) => state === 'parked');
  if (parked) return `The step “${parked.what}” is parked until an operator retries it: ${parked.error}`;
  const failing = steps.find(({ error, finishedAt }) => error && !finishedAt);
  if (failing) return `The step “${failing.what}” failed, and will be tried again: ${failing.error}`;
  const notice = steps.findLast(({ step }) => step === 'notice');
  const lost = notice?.error
    ? notice
    : steps.find(({ step, state }) => step !== 'mail' && step !== 'notice' && state === 'refused');
  return lost ? `The step “${lost.what}” came to nothing: ${lost.error}` : null;
}

function sentence(words: string): string {
  return words.trim().replace(/(?<![.!?…”])$/, '.');
}
