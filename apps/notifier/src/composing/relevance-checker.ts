import { Injectable } from '@nestjs/common';
import { type Message, message } from '#libs/i18n';
import type { Notice } from '#libs/notices';
import {
  denialReasonFor,
  type ActorRole,
  DecisionRepository,
  isModerating,
  isWithdrawn,
  visibleRevisionIds,
  type Post,
  RoleResolver,
  withdrawalOf,
} from '#libs/posts';

export const RECIPIENT_REMOVED = 'Its recipient had been removed from the blog by then.';

/** A notice that asks for consent may have waited for hours. This says whether there is still anything to ask. */
@Injectable()
export class RelevanceChecker {
  constructor(
    private readonly roles: RoleResolver,
    private readonly decisions: DecisionRepository,
  ) {}

  /** The recipient's role on the post, or null if they have been removed. */
  recipientRole({ recipient, createdAt }: Notice, post: Post): Promise<ActorRole | null> {
    return this.roles.resolve(post, { how: 'link', who: recipient, since: createdAt, expired: false });
  }

  /** Why the recipient's consent is no longer needed, or null if it is. */
  async whySettled({ revisionId, createdAt }: Notice, post: Post, by: ActorRole): Promise<Message | null> {
    const withdrawnSince = isWithdrawn(post) && (await this.decisions.existsSince(post.id, createdAt));
    if (withdrawnSince) return message('notice.standing', { standing: withdrawalOf(post, by) });
    if (revisionId === post.publishedRevisionId) return message('notice.standing', { standing: 'published' });
    if (revisionId === post.approvedRevisionId) return message('notice.standing', { standing: 'approved' });
    if (post.discardedRevisionIds.includes(revisionId ?? ''))
      return message('notice.standing', { standing: 'discarded' });
    const denial = denialReasonFor(post, by, revisionId ?? '');
    return denial ?? (isHiddenFrom(by, post, revisionId) ? message('denial.notSubmitted') : null);
  }
}

/** Its author may have withdrawn it and submitted another while the notice waited. */
export function isHiddenFrom(by: ActorRole, post: Post, revisionId: string | null): boolean {
  return isModerating(by) && !visibleRevisionIds(post, by).includes(revisionId ?? '');
}
