import { storable } from '#libs/database';
import { joinMessages, type Message, message } from '#libs/i18n';
import type { ReviewAction, Post } from '#libs/posts';
import type { DraftPart } from '../draft.js';

const MAX_NAMES = 10;

/** What to tell someone whose decision counted, or null where another mail does so or nothing is in doubt. */
export function resultOf(action: ReviewAction, before: Post, post: Post, byAuthor: boolean): Message | null {
  if (action === 'unpublish')
    return message(before.publishedRevisionId ? 'notice.answer.unpublished' : 'notice.answer.calledOff');
  if (action === 'reject') {
    if (post.state !== 'rejected') return message('notice.answer.changesDropped');
    const rejected = message('notice.answer.rejected');
    return byAuthor ? joinMessages(rejected, message('notice.answer.wayBack')) : rejected;
  }
  if (post.approvedRevisionId !== post.latestRevisionId) return message('notice.answer.submitted');
  if (post.publishAt) return message('notice.answer.scheduled');
  return byAuthor ? null : message('notice.answer.approvedForAuthor');
}

/** For a decision that someone had made already. */
export function standingOf(action: ReviewAction, post: Post): Message {
  if (action === 'publish' && post.approvedRevisionId !== post.latestRevisionId)
    return message('notice.answer.submittedAlready');
  if (action === 'publish' && post.publishAt && post.publishedRevisionId !== post.approvedRevisionId)
    return message('notice.answer.scheduledAlready');
  return message('notice.answer.decidedAlready', { state: post.state });
}

/** Accounts for the attachments of a reply that made no new revision, and so brings no review notice. */
export function leftOutOf(aside: DraftPart[]): Message | null {
  if (aside.length === 0) return null;
  const names: (string | Message)[] = aside.slice(0, MAX_NAMES).map(({ name }) => storable(name));
  if (aside.length > MAX_NAMES) names.push(message('notice.answer.moreFiles', { count: aside.length - MAX_NAMES }));
  return message('notice.answer.notAdded', { names });
}
