import { type Message, message } from '#libs/i18n';
import { isWithdrawn, type Post, type PostState } from '../post.js';
import type { ActorRole } from './actor.js';

export const REVIEW_ACTIONS = ['publish', 'reject', 'unpublish'] as const;

export type ReviewAction = (typeof REVIEW_ACTIONS)[number];

export type ReviewState = Pick<
  Post,
  'state' | 'latestRevisionId' | 'approvedRevisionId' | 'publishedRevisionId' | 'submitted' | 'blockedBy' | 'chosenAt'
>;

/** What the reviewer was shown, and the publication time that they picked. */
export interface DecisionContext {
  revisionId: string;
  /** Set by the review form only. */
  state?: PostState;
  /** Set for a reply only: someone has decided on the post since the notice was created. */
  decidedSince?: boolean;
  at?: Date;
}

export type NoChange =
  /** It had been done already, as after a double tap. */
  | { outcome: 'unchanged' }
  /** The post has changed since it was shown. */
  | { outcome: 'stale' }
  | { outcome: 'impossible'; reason: Message };

export type ActionResult =
  { outcome: 'decided'; decision: ReviewAction | 'submit' | 'discard'; changes: Partial<ReviewState> } | NoChange;

/** What an action does to a post. `photosReady` is about its latest revision. */
export function evaluateAction(
  post: ReviewState,
  action: ReviewAction,
  by: ActorRole,
  context: DecisionContext,
  photosReady: boolean,
): ActionResult {
  if (action === 'unpublish') return unpublish(post, by);
  if (by.expired) return impossible(LINK_EXPIRED);
  return action === 'publish' ? publish(post, by, context, photosReady) : reject(post, by, context);
}

const LINK_EXPIRED = message('denial.linkExpired');

/** Why this person can neither edit nor publish the post, or null if they can. */
export function denialReason(post: ReviewState, by: ActorRole): Message | null {
  if (by.role === 'operator') return null;
  if (by.expired) return LINK_EXPIRED;
  if (post.blockedBy && (post.blockedBy !== by.identity || by.role === 'author')) {
    const blocker = post.blockedBy === 'operator' ? 'operator' : 'moderator';
    return message(post.state === 'rejected' ? 'denial.rejected' : 'denial.takenDown', { by: blocker });
  }
  if (post.state === 'held') return message('denial.held');
  if (post.state === 'expired') return message('denial.draftExpired');
  if (by.isAuthor || post.submitted) return null;
  return isWithdrawn(post) ? message('denial.withdrawn') : message('denial.notSubmitted');
}

function publish(post: ReviewState, by: ActorRole, context: DecisionContext, photosReady: boolean): ActionResult {
  const denial = denialReason(post, by);
  if (denial) return impossible(denial);
  const stateChanged = context.state !== undefined && context.state !== post.state;
  // A delayed approval must not undo a later rejection.
  const withdrawnSince = (stateChanged || context.decidedSince) && isWithdrawn(post);
  if (context.revisionId !== post.latestRevisionId || withdrawnSince) return { outcome: 'stale' };
  if (!photosReady || post.state === 'processing') return impossible(message('denial.photosNotReady'));

  const chosenAt = context.at ?? post.chosenAt;
  const newTime = !stateChanged && chosenAt?.getTime() !== post.chosenAt?.getTime();
  const approved = post.approvedRevisionId === context.revisionId;
  if (post.publishedRevisionId === context.revisionId && approved) {
    return newTime ? impossible(message('denial.publishedAlready')) : { outcome: 'unchanged' };
  }
  if (approved && !newTime) return { outcome: 'unchanged' };
  if (by.needsModerator) {
    if (approved) return impossible(message('denial.timeIsModerators'));
    if (post.submitted && !newTime) return { outcome: 'unchanged' };
    const state = post.approvedRevisionId ? post.state : 'pending';
    return { outcome: 'decided', decision: 'submit', changes: { state, submitted: true, chosenAt } };
  }
  const state = post.publishedRevisionId ? 'published' : 'approved';
  const changes = {
    state,
    approvedRevisionId: context.revisionId,
    submitted: true,
    blockedBy: null,
    chosenAt,
  } as const;
  return { outcome: 'decided', decision: 'publish', changes };
}

function reject(post: ReviewState, by: ActorRole, context: DecisionContext): ActionResult {
  if (isWithdrawn(post)) return { outcome: 'unchanged' };
  const live = post.publishedRevisionId;
  if (live === post.latestRevisionId) {
    return context.revisionId === live ? impossible(message('denial.unpublishInstead')) : { outcome: 'stale' };
  }
  const isModerating = by.role === 'moderator' && !by.isAuthor;
  if (isModerating && post.approvedRevisionId === post.latestRevisionId)
    return impossible(message('denial.approvedAlready'));
  if ((live || isModerating) && context.revisionId !== post.latestRevisionId) return { outcome: 'stale' };
  if (!live) return { outcome: 'decided', decision: 'reject', changes: withdrawal(post, 'rejected', by) };
  const changes = { latestRevisionId: live, approvedRevisionId: live, submitted: true, chosenAt: null };
  return { outcome: 'decided', decision: 'discard', changes };
}

/** Taking a post down is never stale, and no link is too old for it. */
function unpublish(post: ReviewState, by: ActorRole): ActionResult {
  if (post.state === 'unpublished') return { outcome: 'unchanged' };
  if (!post.approvedRevisionId) return impossible(message('denial.notPublished'));
  return { outcome: 'decided', decision: 'unpublish', changes: withdrawal(post, 'unpublished', by) };
}

function withdrawal(post: ReviewState, state: PostState, by: ActorRole): Partial<ReviewState> {
  const [submitted, blockedBy] = by.isAuthor ? [false, null] : [post.submitted, by.identity];
  return { state, approvedRevisionId: null, chosenAt: null, submitted, blockedBy };
}

function impossible(reason: Message): NoChange {
  return { outcome: 'impossible', reason };
}
