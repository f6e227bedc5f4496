import { type Message, message } from '#libs/i18n';
import { isWithdrawn, type PostState } from '../post.js';
import type { ActorRole } from './actor.js';
import { isModerating, type ReviewState, versionsOf } from './versions.js';

/** What a reply can say. While a change waits, `reject` discards that and leaves the post alone. */
export const REVIEW_ACTIONS = ['publish', 'reject', 'unpublish'] as const;

export const CHANGE_ACTIONS = ['discard', 'restore', 'withdraw', 'call-off'] as const;

export type ReviewAction = (typeof REVIEW_ACTIONS)[number];

export type PostAction = ReviewAction | (typeof CHANGE_ACTIONS)[number];

/** What the reviewer was shown, and the publication time that they picked. */
export interface DecisionContext {
  /** For `restore` it is the discarded revision, and for `call-off` the scheduled one. */
  revisionId: string;
  /** Set by the review form only. */
  state?: PostState;
  /** Set for a reply only: someone has decided on the post since the notice was created. */
  decidedSince?: boolean;
  /** Someone has called the schedule off since the page was loaded, or the notice created. */
  calledOffSince?: boolean;
  /** The post's last decision was this person's discarding of `revisionId`. */
  undoesOwnDiscard?: boolean;
  at?: Date;
}

export type NoChange =
  /** It had been done already, as after a double tap. */
  | { outcome: 'unchanged' }
  /** The post has changed since it was shown. */
  | { outcome: 'stale' }
  | { outcome: 'impossible'; reason: Message };

export interface Decided {
  outcome: 'decided';
  decision: PostAction | 'submit';
  /** The revision that was decided on. */
  revisionId: string;
  changes: Partial<ReviewState>;
}

export type ActionResult = Decided | NoChange;

const UNCHANGED = { outcome: 'unchanged' } as const;
const STALE = { outcome: 'stale' } as const;
const LINK_EXPIRED = message('denial.linkExpired');

/** What an action does to a post. `photosReady` is about the revision that was shown. */
export function evaluateAction(
  post: ReviewState,
  action: PostAction,
  by: ActorRole,
  context: DecisionContext,
  photosReady: boolean,
): ActionResult {
  // Keeping something from readers is never stale, and no link is too old for it.
  if (action === 'unpublish') return unpublish(post, by);
  if (action === 'call-off') return callOff(post, by, context);
  if (by.expired) return impossible(LINK_EXPIRED);
  switch (action) {
    case 'publish':
      return publish(post, by, context, photosReady);
    case 'reject':
      return reject(post, by, context);
    case 'discard':
      return discard(post, by, context);
    case 'restore':
      return restore(post, by, context);
    case 'withdraw':
      return withdraw(post, by);
  }
}

/** Why this person can neither edit nor publish the post's latest revision, or null if they can. */
export function denialReason(post: ReviewState, by: ActorRole): Message | null {
  if (by.role === 'operator') return null;
  if (by.expired) return LINK_EXPIRED;
  if (post.blockedBy && (post.blockedBy !== by.identity || by.role === 'author')) {
    const blocker = { by: post.blockedBy === 'operator' ? 'operator' : 'moderator' };
    if (post.state === 'rejected') return message('denial.rejected', blocker);
    return message(post.publishedAt ? 'denial.takenDown' : 'denial.calledOff', blocker);
  }
  if (post.state === 'held') return message('denial.held');
  if (post.state === 'expired') return message('denial.draftExpired');
  if (by.isAuthor || post.submitted) return null;
  return message(isWithdrawn(post) && !post.blockedBy ? 'denial.withdrawn' : 'denial.notSubmitted');
}

/** Whoever took a version down can put it back, whatever the author has written since. */
export function denialReasonFor(post: ReviewState, by: ActorRole, revisionId: string): Message | null {
  const reverses = post.blockedBy !== null && revisionId === versionsOf(post).unpublished;
  return denialReason(reverses ? { ...post, submitted: true } : post, by);
}

function publish(post: ReviewState, by: ActorRole, context: DecisionContext, photosReady: boolean): ActionResult {
  const { revisionId } = context;
  const isLatest = revisionId === post.latestRevisionId;
  const approved = revisionId === post.approvedRevisionId;
  // A second tap on "Publish again", while a change waits.
  if (approved && !isLatest && context.state === 'unpublished' && !by.expired) return UNCHANGED;
  const denial = denialReasonFor(post, by, revisionId);
  if (denial) return impossible(denial);
  const stateChanged = context.state !== undefined && context.state !== post.state;
  // A delayed approval must not undo a later rejection.
  if ((stateChanged || context.decidedSince) && isWithdrawn(post)) return STALE;
  // Nor may it undo Call off, which also drops the time that the yes was meant for.
  if (context.calledOffSince && !approved) return STALE;
  const putsBack = post.state === 'unpublished' && revisionId === versionsOf(post).unpublished;
  if (!isLatest && !putsBack) return STALE;
  if (!photosReady || post.state === 'processing') return impossible(message('denial.photosNotReady'));

  const chosenAt = context.at ?? post.chosenAt;
  const newTime = !stateChanged && chosenAt?.getTime() !== post.chosenAt?.getTime();
  if (approved && !newTime) return UNCHANGED;
  if (approved && post.publishedRevisionId === revisionId) return impossible(message('denial.publishedAlready'));
  if (by.needsModerator) {
    if (approved) return impossible(message('denial.timeIsModerators'));
    if (post.submitted && isLatest && !newTime) return UNCHANGED;
    // Moderators are asked about the latest revision, so an earlier one takes the change's place.
    const state = post.approvedRevisionId ? post.state : 'pending';
    return decided('submit', revisionId, { ...makeLatest(post, revisionId), state, submitted: true, chosenAt });
  }
  return decided('publish', revisionId, {
    state: post.publishedRevisionId ? 'published' : 'approved',
    approvedRevisionId: revisionId,
    unpublishedRevisionId: post.publishedAt ? post.unpublishedRevisionId : null,
    submitted: isLatest || post.submitted,
    blockedBy: null,
    chosenAt,
  });
}

function reject(post: ReviewState, by: ActorRole, context: DecisionContext): ActionResult {
  const { live, scheduled, change } = versionsOf(post);
  const { revisionId } = context;
  if (change || post.discardedRevisionIds.includes(revisionId)) return discard(post, by, context);
  if (isWithdrawn(post)) return UNCHANGED;
  if ((post.approvedRevisionId || isModerating(by)) && revisionId !== post.latestRevisionId) return STALE;
  if (live && !scheduled) return impossible(message('denial.unpublishInstead'));
  if (isModerating(by) && scheduled) return impossible(message('denial.approvedAlready'));
  if (isModerating(by) && !post.submitted) return impossible(message('denial.notSubmitted'));
  if (!live) return decided('reject', post.latestRevisionId, takeBack(post, 'rejected', by));
  // The scheduled change is the very thing that is rejected.
  return decided('discard', revisionId, {
    ...makeLatest(post, live),
    ...keepTime(post),
    ...unschedule(live),
    submitted: true,
  });
}

function discard(post: ReviewState, by: ActorRole, { revisionId }: DecisionContext): ActionResult {
  if (post.discardedRevisionIds.includes(revisionId)) return UNCHANGED;
  const { base, scheduled, unpublished, change } = versionsOf(post);
  if (revisionId !== post.latestRevisionId) return STALE;
  if (!change || !base) return isWithdrawn(post) ? UNCHANGED : impossible(message('denial.noChange'));
  const denial = denialReason(post, by);
  if (denial) return impossible(denial);
  return decided('discard', change, {
    ...makeLatest(post, base),
    ...keepTime(post),
    state: unpublished ? 'unpublished' : post.state,
    submitted: !unpublished || post.blockedBy !== null,
    chosenAt: scheduled ? post.publishAt : null,
  });
}

/** A change that waits meanwhile trades places with the restored one, so neither is lost. */
function restore(post: ReviewState, by: ActorRole, { revisionId, undoesOwnDiscard }: DecisionContext): ActionResult {
  const denial = denialReason(post, by);
  if (denial) return impossible(denial);
  if (revisionId === post.latestRevisionId) return UNCHANGED;
  if (!post.discardedRevisionIds.includes(revisionId)) return impossible(message('denial.notDiscarded'));
  if (isModerating(by) && (!undoesOwnDiscard || versionsOf(post).change)) {
    return impossible(message('denial.authorRestores'));
  }
  const time = post.discardedTimes[revisionId];
  return decided('restore', revisionId, {
    ...makeLatest(post, revisionId),
    ...keepTime(post),
    submitted: isModerating(by),
    chosenAt: time ? new Date(time) : post.chosenAt,
  });
}

/** Takes a submission back from the moderators. It then waits for its author again. */
function withdraw(post: ReviewState, by: ActorRole): ActionResult {
  if (isModerating(by)) return impossible(message('denial.authorWithdraws'));
  const { scheduled, unpublished, change } = versionsOf(post);
  if (!change && post.approvedRevisionId) return impossible(message('denial.approvedAlready'));
  if (!post.submitted || (!change && isWithdrawn(post))) return UNCHANGED;
  return decided('withdraw', post.latestRevisionId, {
    state: unpublished ? 'unpublished' : post.state,
    submitted: false,
    chosenAt: scheduled ? post.publishAt : null,
  });
}

/** Takes consent back from what is scheduled, and from nothing else. */
function callOff(post: ReviewState, by: ActorRole, { revisionId }: DecisionContext): ActionResult {
  const { live, scheduled, change } = versionsOf(post);
  if (!scheduled) {
    const wasCalledOff = post.state === 'unpublished' || (change !== null && revisionId !== live);
    return wasCalledOff ? UNCHANGED : impossible(message('denial.notScheduled'));
  }
  if (!live) return unpublish(post, by);
  return decided('call-off', scheduled, {
    ...unschedule(live),
    discardedRevisionIds: keepScheduled(post, live),
    submitted: post.submitted && (change !== null || !by.isAuthor),
  });
}

function unpublish(post: ReviewState, by: ActorRole): ActionResult {
  const { approvedRevisionId: approved, publishedRevisionId: live } = post;
  if (post.state === 'unpublished') return UNCHANGED;
  if (!approved) return impossible(message('denial.notPublished'));
  // An author who calls off a post that was never public is left with a plain draft. Anyone else can put back only
  // what they called off, and not an earlier version, which its author may have taken down.
  const earlier = live || !post.publishedAt ? null : post.unpublishedRevisionId;
  const unpublishedRevisionId = live ?? (by.isAuthor ? earlier : approved);
  const kept = keepScheduled(post, unpublishedRevisionId);
  const displaced =
    earlier && ![unpublishedRevisionId, post.latestRevisionId, ...kept].includes(earlier) ? [earlier] : [];
  return decided('unpublish', live ?? approved, {
    ...takeBack(post, 'unpublished', by),
    unpublishedRevisionId,
    discardedRevisionIds: [...displaced, ...kept],
  });
}

function takeBack(post: ReviewState, state: PostState, by: ActorRole): Partial<ReviewState> {
  const [submitted, blockedBy] = by.isAuthor ? [false, null] : [post.submitted, by.identity];
  return { state, ...unschedule(null), submitted, blockedBy };
}

function unschedule(live: string | null): Partial<ReviewState> {
  return { approvedRevisionId: live, publishAt: null, chosenAt: null };
}

/** The revision that was the latest can be restored, unless it is still one of the post's versions. */
function makeLatest(post: ReviewState, revisionId: string): Partial<ReviewState> {
  const { latestRevisionId: previous, discardedRevisionIds } = post;
  const { live, unpublished, base } = versionsOf(post);
  const isRestoring = discardedRevisionIds.includes(revisionId);
  const stays = [revisionId, live, unpublished, isRestoring && base].includes(previous);
  const others = discardedRevisionIds.filter((id) => id !== revisionId && id !== previous);
  return { latestRevisionId: revisionId, discardedRevisionIds: stays ? others : [...others, previous] };
}

/** Otherwise Undo and Publish would put a change on the blog long before the time that it was submitted for. */
function keepTime({ chosenAt, latestRevisionId, discardedTimes }: ReviewState): Partial<ReviewState> {
  const { [latestRevisionId]: _former, ...others } = discardedTimes;
  return { discardedTimes: chosenAt ? { ...others, [latestRevisionId]: chosenAt.toISOString() } : others };
}

/** A scheduled version that loses its consent can be restored, unless it is still one of the post's versions. */
function keepScheduled(post: ReviewState, base: string | null): string[] {
  const { scheduled } = versionsOf(post);
  const { latestRevisionId, discardedRevisionIds } = post;
  if (!scheduled || [base, latestRevisionId, ...discardedRevisionIds].includes(scheduled)) return discardedRevisionIds;
  return [...discardedRevisionIds, scheduled];
}

function decided(decision: Decided['decision'], revisionId: string, changes: Partial<ReviewState>): Decided {
  return { outcome: 'decided', decision, revisionId, changes };
}

function impossible(reason: Message): NoChange {
  return { outcome: 'impossible', reason };
}
