import { type Message, message, readMessage } from '#libs/i18n';
import {
  denialReasonFor,
  hasNoAuthor,
  isKeptByAuthor,
  isEmptyPost,
  isModerating,
  isWithdrawn,
  photosFinished,
  plannedTime,
  type PostAction,
  versionsOf,
  withdrawalOf,
} from '#libs/posts';
import type { Review } from './review.js';

/** A button that keeps something from readers. */
export interface NegativeChoice {
  action: Exclude<PostAction, 'publish' | 'restore' | 'discard'>;
  label: Message;
}

/** The status of the version on the page as a link's holder sees it, and the buttons that they get. */
export interface ReviewStatus {
  tone: 'draft' | 'waiting' | 'live' | 'off';
  headline: Message;
  /** Whole sentences. */
  details: Message[];
  /** The label of each button that is offered. */
  publish?: Message;
  renew?: Message;
  negative?: NegativeChoice;
  edit?: boolean;
  schedule?: boolean;
  /** The status is about to change. */
  autoRefresh?: boolean;
}

const OFF_HEADLINES = {
  rejected: 'review.status.rejectedTitle',
  withdrawn: 'review.status.withdrawnTitle',
  unpublished: 'review.status.unpublishedTitle',
  calledOff: 'review.status.calledOffTitle',
} as const;

export const UNPUBLISH: NegativeChoice = { action: 'unpublish', label: message('review.unpublishButton') };

/** On a post that is not on the blog it is `unpublish`, which still does its job if the time comes before the tap. */
export function callOffChoice({ post }: Pick<Review, 'post'>): NegativeChoice {
  return { action: post.publishedRevisionId ? 'call-off' : 'unpublish', label: message('review.callOffButton') };
}

export function reviewStatus(review: Review): ReviewStatus {
  const whole = statusOfVersion(review);
  const { tone, headline, details } = whole;
  const status = review.session?.readOnly ? { tone, headline, details } : whole;
  const deletion =
    review.deletionTime && message('review.status.deletion', { when: review.t.dateTime(review.deletionTime) });
  const suspension = review.blog.suspendedAt && message('attention.suspended');
  return { ...status, details: sentences(...details, deletion, suspension) };
}

function statusOfVersion(review: Review): ReviewStatus {
  const { post, by, revision } = review;
  const { live, scheduled } = versionsOf(post);
  if (post.state === 'expired') {
    const [headline, renew] = [message('review.status.expiredTitle'), message('review.reopenButton')];
    return { tone: 'off', headline, details: [message('review.status.expired')], renew };
  }
  if (post.state === 'held' && by.role === 'operator') return heldStatus(review);
  const denial = denialReasonFor(post, by, revision.id);
  const edit = !denial && revision.id === post.latestRevisionId;
  if (revision.id === live) return { ...liveStatus(review), edit };
  if (revision.id === scheduled) return { ...scheduledStatus(review, edit), edit };
  if (denial) return blockedStatus(review, denial);
  return edit ? { ...openStatus(review), edit } : unpublishedStatus(review);
}

/** Its photos are not decoded until it is released, so Publish here would be a yes to what nobody has seen. */
function heldStatus({ post }: Review): ReviewStatus {
  return {
    tone: 'off',
    headline: message('review.status.heldTitle'),
    details: sentences(post.authentication !== null && readMessage(post.authentication), message('review.status.held')),
    renew: message('review.releaseButton'),
    negative: { action: 'reject', label: message('review.rejectButton') },
  };
}

function liveStatus(review: Review): ReviewStatus {
  const details = sentences(message('review.status.live'), approvalSentence(review));
  return { tone: 'live', headline: message('review.status.publishedTitle'), details, negative: UNPUBLISH };
}

function scheduledStatus(review: Review, editable: boolean): ReviewStatus {
  const { post, by, t } = review;
  const isChange = post.publishedRevisionId !== null;
  const common = { tone: 'waiting', negative: callOffChoice(review) } as const;
  if (!post.publishAt || post.publishAt <= new Date()) {
    const isOnItsWay = !review.blog.suspendedAt;
    const details = sentences(
      isOnItsWay && message(isChange ? 'review.status.changesOnTheirWay' : 'review.status.onItsWay'),
    );
    return { ...common, headline: message('review.status.approvedTitle'), details, autoRefresh: isOnItsWay };
  }
  const time = message(isChange ? 'review.status.changesScheduled' : 'review.status.scheduled', {
    when: t.dateTime(post.publishAt),
  });
  return {
    ...common,
    headline: message(isChange ? 'review.status.changesScheduledTitle' : 'review.status.scheduledTitle'),
    details: sentences(time, approvalSentence(review)),
    schedule: editable && !by.needsModerator,
  };
}

/** The version that was taken down, while a change waits beside it. */
function unpublishedStatus(review: Review): ReviewStatus {
  const { post, by } = review;
  const status = { tone: 'off', headline: offHeadline(review) } as const;
  if (post.state !== 'unpublished') return { ...status, details: [message('review.status.offTheBlog')] };
  const effect = message(
    by.needsModerator ? 'review.status.submitsWithoutChanges' : 'review.status.publishesWithoutChanges',
  );
  const details = sentences(offSentence(review), !isModerating(by) && effect, plannedSentence(review));
  return { ...status, details, publish: publishLabel(review), schedule: true };
}

/** The latest revision, which has no consent. */
function openStatus(review: Review): ReviewStatus {
  const { post, by, revision, photos, authorName } = review;
  const { change } = versionsOf(post);
  const negative = rejectChoice(review);
  const rewritten = review.isRewrite && message('review.status.rewritten');
  if (!photosFinished(revision, photos)) {
    const stuck = photos.some(({ state, media }) => state === 'parked' && !media);
    const details = [message(stuck ? 'review.status.photoStuck' : 'review.status.processing')];
    return {
      tone: 'waiting',
      headline: message('review.status.processingTitle'),
      details,
      negative,
      autoRefresh: !stuck,
    };
  }
  if (by.needsModerator && post.submitted) {
    const details = sentences(
      rewritten,
      message('review.status.submitted'),
      meanwhileSentence(review),
      plannedSentence(review),
    );
    return { tone: 'waiting', headline: message('review.status.submittedTitle'), details, negative };
  }
  const undecided = { negative, publish: publishLabel(review), schedule: true };
  const next = sentences(plannedSentence(review), by.needsModerator && message('review.status.moderatorDecides'));
  if (isWithdrawn(post) && !change) {
    return { ...undecided, tone: 'off', headline: offHeadline(review), details: [offSentence(review), ...next] };
  }
  const from = !by.isAuthor && !hasNoAuthor(post) && message('review.status.from', { name: authorName ?? post.author });
  const unasked = !by.isAuthor && isKeptByAuthor(post) && message('review.status.authorHasNotAsked');
  const takenBack = by.needsModerator && review.lastDecision?.action === 'submit' && message('review.status.takenBack');
  const details = sentences(from, unasked, rewritten, takenBack, meanwhileSentence(review), ...next);
  return {
    ...undecided,
    tone: 'draft',
    headline: message(change ? 'review.status.changesTitle' : 'review.status.draftTitle'),
    details: details.length > 0 ? details : [message('review.status.draft')],
  };
}

function rejectChoice({ post, by }: Review): NegativeChoice | undefined {
  const { change } = versionsOf(post);
  if (by.needsModerator && post.submitted) return { action: 'withdraw', label: message('review.withdrawButton') };
  if (change) return { action: 'reject', label: message(by.isAuthor ? 'review.discardButton' : 'review.rejectButton') };
  if (isWithdrawn(post)) return undefined;
  return { action: 'reject', label: message('review.rejectButton') };
}

function publishLabel({ post, by, revision, photos }: Review): Message {
  if (by.needsModerator) return message('review.submitButton');
  if (isEmptyPost(revision, photos)) return message('review.publishEmptyButton');
  if (plannedTime(post, revision)) return message('review.publishThenButton');
  if (post.state === 'rejected') return message('review.publishAfterAllButton');
  const wasLive = post.publishedAt !== null && revision.id === versionsOf(post).unpublished;
  return message(wasLive ? 'review.publishAgainButton' : 'review.publishButton');
}

/** What readers get while the change waits. */
function meanwhileSentence({ post, t }: Review): Message | false {
  const { live, scheduled, unpublished, change } = versionsOf(post);
  if (!change) return false;
  if (unpublished) return message('review.status.offTheBlog');
  if (!scheduled || !post.publishAt)
    return message(live ? 'review.status.earlierIsLive' : 'review.status.earlierOnItsWay');
  return message(live ? 'review.status.earlierChangesScheduled' : 'review.status.earlierScheduled', {
    when: t.dateTime(post.publishAt),
  });
}

function plannedSentence({ post, revision, t }: Review): Message | null {
  const time = plannedTime(post, revision);
  const saidAlready = versionsOf(post).scheduled && time?.getTime() === post.publishAt?.getTime();
  return time && !saidAlready ? message('review.status.planned', { when: t.dateTime(time) }) : null;
}

function offHeadline({ post, by }: Review): Message {
  return message(OFF_HEADLINES[withdrawalOf(post, by)]);
}

function offSentence({ post }: Review): Message {
  return message(post.publishedAt ? 'review.status.takenOff' : 'review.status.neverPublished');
}

function blockedStatus(review: Review, denial: Message): ReviewStatus {
  const { post, lastDecision, by } = review;
  const block = post.blockedBy && ['reject', 'unpublish'].includes(lastDecision?.action ?? '') ? lastDecision : null;
  const details = sentences(
    denial,
    by.role === 'moderator' && block?.role === 'moderator' && message('review.status.decidedBy', { who: block.who }),
    block?.reason ? message('review.status.reason', { reason: block.reason }) : null,
  );
  return {
    tone: 'off',
    headline: isWithdrawn(post) ? offHeadline(review) : message('review.status.heldTitle'),
    details,
  };
}

/** Moderators learn each other's addresses. An author does not. */
function approvalSentence({ lastDecision: last, by, actor, revision }: Review): Message | null {
  if (last?.action !== 'publish' || last.revisionId !== revision.id || last.who === actor.who) return null;
  if (last.role === 'operator') return message('review.status.approvedByOperator');
  if (by.role === 'moderator') return message('review.status.approvedBy', { who: last.who });
  return last.role === 'moderator' ? message('review.status.approvedByModerator') : null;
}

function sentences(...all: (Message | false | null)[]): Message[] {
  return all.filter((one) => one !== false && one !== null);
}
