import type { Post } from '../post.js';
import type { ActorRole } from './actor.js';

/** The part of a post that says which of its revisions is what. */
export type ReviewState = Pick<
  Post,
  | 'state'
  | 'latestRevisionId'
  | 'approvedRevisionId'
  | 'publishedRevisionId'
  | 'unpublishedRevisionId'
  | 'discardedRevisionIds'
  | 'discardedTimes'
  | 'submitted'
  | 'blockedBy'
  | 'chosenAt'
  | 'publishAt'
  | 'publishedAt'
>;

/** The revision ids of a post's versions. A live version, a scheduled one and a change can all exist at once. */
export interface PostVersions {
  /** What readers see. */
  live: string | null;
  /** It has consent, and is not on the blog yet. */
  scheduled: string | null;
  /** What "Publish again" brings back. */
  unpublished: string | null;
  /** What is left when the change is discarded. A plain draft has none. */
  base: string | null;
  /** An edit of one of the others that has no consent yet. */
  change: string | null;
}

export function versionsOf(post: ReviewState): PostVersions {
  const { state, approvedRevisionId: approved, publishedRevisionId: live, latestRevisionId: latest } = post;
  const unpublished = !approved && (state === 'unpublished' || state === 'pending') ? post.unpublishedRevisionId : null;
  const base = approved ?? unpublished;
  return {
    live,
    scheduled: approved === live ? null : approved,
    unpublished,
    base,
    change: base && base !== latest ? latest : null,
  };
}

/** A moderator, on someone else's post. */
export function isModerating({ role, isAuthor }: ActorRole): boolean {
  return role === 'moderator' && !isAuthor;
}

/** The versions that this person may see, newest first. A moderator sees only what the author has submitted. */
export function visibleRevisionIds(post: ReviewState, by: ActorRole): string[] {
  const { live, scheduled, unpublished } = versionsOf(post);
  const seesAll = !isModerating(by);
  const ids = [
    (seesAll || post.submitted) && post.latestRevisionId,
    scheduled,
    live,
    (seesAll || post.blockedBy) && unpublished,
  ];
  return [...new Set(ids.filter((id) => typeof id === 'string'))];
}

/** The true word for a post that was taken back: one that was never public was not unpublished. */
export function withdrawalOf(post: ReviewState, by: ActorRole): 'rejected' | 'withdrawn' | 'unpublished' | 'calledOff' {
  if (post.state !== 'rejected') return post.publishedAt ? 'unpublished' : 'calledOff';
  return !post.blockedBy && (by.needsModerator || isModerating(by)) ? 'withdrawn' : 'rejected';
}
