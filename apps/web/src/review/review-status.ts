import { denialReason, isWithdrawn, photosFinished, plannedTime, isEmptyPost } from '#libs/posts';
import { formatDateTime } from './date-time.js';
import type { Review } from './review.js';

/** A post's status as a link's holder sees it, and the buttons that they get. */
export interface ReviewStatus {
  tone: 'draft' | 'waiting' | 'live' | 'off';
  headline: string;
  detail: string;
  /** The label of each button that is offered. */
  publish?: string;
  reject?: string;
  unpublish?: string;
  renew?: string;
  edit?: boolean;
  schedule?: boolean;
  /** The status is about to change. */
  autoRefresh?: boolean;
}

export function reviewStatus(review: Review): ReviewStatus {
  const status = statusByState(review);
  if (!review.deletionTime) return status;
  const deletion = `It will be deleted for good, with its photos, on ${formatDateTime(review.deletionTime, review.blog.timeZone)}.`;
  return { ...status, detail: `${status.detail} ${deletion}` };
}

function statusByState(review: Review): ReviewStatus {
  const { post, by, revision, photos } = review;
  const unpublish = post.approvedRevisionId ? (post.publishedRevisionId ? 'Unpublish' : 'Call off') : undefined;
  if (post.state === 'expired') {
    const detail = 'Nobody decided in time, so nothing was published.';
    return { tone: 'off', headline: 'This draft has expired', detail, renew: 'Reopen it' };
  }
  const blocker = denialReason(post, by);
  if (blocker) return { ...blockedStatus(review, review.t(blocker)), unpublish };
  if (post.approvedRevisionId === revision.id) return { ...approvedStatus(review), unpublish, edit: true };

  const live = post.publishedRevisionId !== null;
  const reject = isWithdrawn(post) ? undefined : live ? 'Discard' : 'Reject';
  const open = { edit: true, reject, unpublish: live ? unpublish : undefined };
  if (!photosFinished(revision, photos)) {
    const stuck = photos.some(({ state, media }) => state === 'parked' && !media);
    const detail = stuck ? 'One is stuck. Remove it under Edit, or tell the blog’s operator.' : 'This takes a moment.';
    return { ...open, tone: 'waiting', headline: 'Getting the photos ready', detail, autoRefresh: !stuck };
  }
  if (by.needsModerator && post.submitted) {
    const detail = 'You will get a mail when one has decided.';
    return { ...open, tone: 'waiting', headline: 'With the moderators', detail, reject: live ? reject : 'Withdraw' };
  }
  return { ...open, ...undecidedStatus(review), publish: publishLabel(review), schedule: true };
}

function publishLabel({ post, by, revision, photos }: Review): string {
  if (by.needsModerator) return 'Submit';
  if (isEmptyPost(revision, photos)) return 'Publish anyway';
  if (plannedTime(post, revision)) return 'Publish then';
  const { state } = post;
  return state === 'rejected' ? 'Publish after all' : state === 'unpublished' ? 'Publish again' : 'Publish';
}

function undecidedStatus({ post, by, blog, revision, authorName }: Review): ReviewStatus {
  const time = plannedTime(post, revision);
  const next = [
    time && `It is set for ${formatDateTime(time, blog.timeZone)}.`,
    by.needsModerator && 'Once you submit it, a moderator decides.',
  ];
  const say = (tone: ReviewStatus['tone'], headline: string, ...first: string[]): ReviewStatus => ({
    tone,
    headline,
    detail: [...first, ...next].filter(Boolean).join(' '),
  });
  if (post.state === 'rejected') return say('off', 'Rejected', 'Nothing was published. You can change your mind.');
  if (post.state === 'unpublished') return say('off', 'Unpublished', 'It is off the blog. You can put it back.');
  const from = by.isAuthor ? '' : `From ${authorName ?? post.author}.`;
  if (post.publishedRevisionId)
    return say('draft', 'Changes not published', from, 'Readers still see the earlier version.');
  if (post.approvedRevisionId) {
    return say('draft', 'Changes not approved', from, 'Until they are, the earlier version will go out.');
  }
  return say(
    'draft',
    'Private preview',
    from || (time || by.needsModerator ? '' : 'Nothing is published until you say so.'),
  );
}

function approvedStatus(review: Review): ReviewStatus {
  const { post, blog, by } = review;
  if (post.publishedRevisionId === post.latestRevisionId) {
    return { tone: 'live', headline: 'Published', detail: approvalSentence(review) || 'It is on the blog.' };
  }
  if (post.publishAt && post.publishAt > new Date()) {
    const detail = `It goes on the blog on ${formatDateTime(post.publishAt, blog.timeZone)}. ${approvalSentence(review)}`;
    return { tone: 'waiting', headline: 'Scheduled', detail, schedule: !by.needsModerator };
  }
  return { tone: 'waiting', headline: 'Approved', detail: 'It is on its way to the blog.', autoRefresh: true };
}

function blockedStatus({ post, lastDecision, by }: Review, blocker: string): ReviewStatus {
  const headline = post.state === 'rejected' ? 'Rejected' : post.state === 'unpublished' ? 'Unpublished' : 'On hold';
  const reason = post.blockedBy && lastDecision?.reason ? ` The reason: “${lastDecision.reason}”` : '';
  const who = by.role === 'moderator' && lastDecision?.role === 'moderator' && post.blockedBy;
  return { tone: 'off', headline, detail: `${blocker}${who ? ` It was ${lastDecision.who}.` : ''}${reason}` };
}

/** Moderators learn each other's addresses. An author does not. */
function approvalSentence({ lastDecision, by, actor }: Review): string {
  if (lastDecision?.action !== 'publish' || lastDecision.who === actor.who) return '';
  if (lastDecision.role === 'operator') return 'The blog’s operator approved it.';
  return `${by.role === 'moderator' ? lastDecision.who : 'A moderator'} approved it.`;
}
