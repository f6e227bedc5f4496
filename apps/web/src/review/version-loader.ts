import { Injectable } from '@nestjs/common';
import { type Message, message } from '#libs/i18n';
import {
  DecisionRepository,
  denialReason,
  type DiscardedChange,
  isModerating,
  isOwnDiscard,
  RevisionAccess,
  versionsOf,
} from '#libs/posts';
import { privateDetailsOf } from '#libs/private-details';
import { HiddenPostError } from './invalid-link.filter.js';
import type { Review } from './review.js';

type WithoutVersion = Omit<Review, 'revision' | 'privateDetails' | 'discarded' | 'isRewrite'>;

/** Picks the version of a post that a review shows. */
@Injectable()
export class VersionLoader {
  constructor(
    private readonly revisionAccess: RevisionAccess,
    private readonly decisions: DecisionRepository,
  ) {}

  /** The newest version that the reviewer may see, unless they ask for another. */
  async load(review: WithoutVersion, wantedId?: string): Promise<Review> {
    const { post, by, blog, t } = review;
    const revision = await this.revisionAccess.find(post, by, wantedId);
    if (!revision) throw new HiddenPostError(blog, t, whyHidden(review));
    const [privateDetails, discarded] = await Promise.all([privateDetailsOf(revision), this.discarded(review)]);
    const isRewrite = by.isAuthor && (await this.decisions.isRewrite(post, revision.id));
    return { ...review, revision, privateDetails, discarded, isRewrite };
  }

  /** After Unpublish the preview shows what was taken down, until the author works on the post again. */
  async forPreview(review: Review, askedId: string | undefined): Promise<Review> {
    const { post, lastDecision: last, revision } = review;
    const justUnpublished = last?.action === 'unpublish' && last.createdAt > revision.createdAt;
    const wantedId = askedId ?? (justUnpublished ? versionsOf(post).unpublished : null);
    return wantedId && wantedId !== revision.id ? this.load(review, wantedId) : review;
  }

  private async discarded({ post, by, lastDecision, session }: WithoutVersion): Promise<DiscardedChange[]> {
    if (session?.readOnly || denialReason(post, by)) return [];
    const mayUndo = isOwnDiscard(lastDecision, by) && !versionsOf(post).change;
    const ids = post.discardedRevisionIds.filter(
      (id) => !isModerating(by) || (mayUndo && id === lastDecision?.revisionId),
    );
    return this.revisionAccess.describe(ids);
  }
}

function whyHidden({ post, by, lastDecision: last }: WithoutVersion): Message {
  if (last?.action === 'discard' && last.role !== 'author') return message('review.outcome.turnedDown');
  if (last?.action === 'withdraw' && !post.approvedRevisionId) return message('denial.withdrawn');
  return denialReason(post, { ...by, expired: false }) ?? message('denial.notSubmitted');
}
