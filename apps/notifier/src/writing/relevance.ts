import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { barTo, type Capacity, Decisions, isWithdrawn, type Post, Roles } from '#libs/posts';

export const REMOVED = 'Its recipient had been removed from the blog by then.';

/** A notice that asks for consent may have waited for hours. This says whether there is still anything to ask. */
@Injectable()
export class Relevance {
  constructor(
    private readonly roles: Roles,
    private readonly decisions: Decisions,
  ) {}

  /** What its recipient is to the post, or null if they have been removed. */
  recipientOf({ recipient, createdAt }: Notice, post: Post): Promise<Capacity | null> {
    return this.roles.of(post, { how: 'link', who: recipient, since: createdAt, expired: false });
  }

  /** Why its recipient's yes is not wanted, or null if it is. */
  async whySettled({ revisionId, createdAt }: Notice, post: Post, by: Capacity): Promise<string | null> {
    const withdrawnSince = isWithdrawn(post) && (await this.decisions.anySince(post.id, createdAt));
    if (post.approvedRevisionId !== revisionId && !withdrawnSince) return barTo(post, by);
    return `This post has been ${withdrawnSince || post.publishedRevisionId === revisionId ? post.state : 'approved'}.`;
  }
}
