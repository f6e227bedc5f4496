import { storable } from '#libs/database';
import { joinMessages, type Message, message } from '#libs/i18n';
import { type ActorRole, type Decided, type Post, type ReviewAction, versionsOf, withdrawalOf } from '#libs/posts';
import type { DraftPart } from '../draft.js';

const MAX_NAMES = 10;

/** What to tell someone whose decision counted, or null where another mail does so or nothing is in doubt. */
export function resultOf(decision: Decided['decision'], before: Post, post: Post, by: ActorRole): Message | null {
  switch (decision) {
    case 'unpublish':
      return message(before.publishedRevisionId ? 'notice.answer.unpublished' : 'notice.answer.calledOff');
    case 'reject': {
      const result = message(
        withdrawalOf(post, by) === 'withdrawn' ? 'notice.answer.withdrawn' : 'notice.answer.rejected',
      );
      return by.isAuthor ? joinMessages(result, message('notice.answer.wayBack')) : result;
    }
    case 'discard':
      return message(by.isAuthor ? 'notice.answer.changesDiscarded' : 'notice.answer.changesDropped');
    case 'submit':
      return message('notice.answer.submitted');
    default:
      if (!post.publishAt) return by.isAuthor ? null : message('notice.answer.approvedForAuthor');
      return message(post.publishedRevisionId ? 'notice.answer.changesScheduled' : 'notice.answer.scheduled');
  }
}

/** For a decision that someone had made already. */
export function standingOf(action: ReviewAction, post: Post, by: ActorRole, revisionId: string): Message {
  const { live, scheduled } = versionsOf(post);
  const stands = (standing: string): Message => message('notice.answer.alreadyDecided', { standing });
  if (action === 'reject' && post.discardedRevisionIds.includes(revisionId)) return stands('discarded');
  if (action !== 'publish') return stands(withdrawalOf(post, by));
  if (revisionId === live) return stands('published');
  if (revisionId !== scheduled) return message('notice.answer.submittedAlready');
  return post.publishAt ? message('notice.answer.scheduledAlready') : stands('approved');
}

/** Accounts for the attachments of a reply that made no new revision, and so brings no review notice. */
export function leftOutOf(aside: DraftPart[]): Message | null {
  if (aside.length === 0) return null;
  const names: (string | Message)[] = aside.slice(0, MAX_NAMES).map(({ name }) => storable(name));
  if (aside.length > MAX_NAMES) names.push(message('notice.answer.moreFiles', { count: aside.length - MAX_NAMES }));
  return message('notice.answer.notAdded', { names });
}
