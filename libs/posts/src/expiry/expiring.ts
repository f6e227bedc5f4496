import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { Notices } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Asking } from '../asking/asking.js';
import { BY_RULE } from '../audit/decision.js';
import { Decisions } from '../audit/decisions.repository.js';
import { lineageOfDecision, type Post } from '../post.js';
import { Posts } from '../posts.repository.js';
import { Drafts } from './drafts.repository.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const LONGEST_WARNING_DAYS = 3;

/** A draft that nobody touches gets one reminder, and expires only after that has had its time. */
@Injectable()
export class Expiring {
  constructor(
    private readonly posts: Posts,
    private readonly drafts: Drafts,
    private readonly asking: Asking,
    private readonly decisions: Decisions,
    private readonly notices: Notices,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Safe to run in several processes at once. */
  async run(): Promise<void> {
    const { draftDays } = this.settings;
    if (draftDays === null) return;
    const warningDays = Math.min(LONGEST_WARNING_DAYS, draftDays / 2);
    await this.each(
      () => this.drafts.lockOneToExpire(warningDays),
      (post) => this.expire(post),
    );
    await this.each(
      () => this.drafts.lockOneToRemind(draftDays - warningDays),
      (post) => this.remind(post, new Date(Date.now() + warningDays * DAY_MS)),
    );
  }

  private async each(lockNext: () => Promise<Post | null>, act: (post: Post) => Promise<void>): Promise<void> {
    const step = async (): Promise<boolean> => {
      const post = await lockNext();
      if (post) await act(post);
      return post !== null;
    };
    while (await this.database.transaction(step));
  }

  private async remind(post: Post, expiry: Date): Promise<void> {
    await this.drafts.markReminded(post.id);
    const about = { blogId: post.blogId, postId: post.id, revisionId: post.latestRevisionId };
    for (const { address, role } of await this.asking.awaited(post)) {
      const details = { role, expiresAt: expiry.toISOString() };
      await this.notices.add({ ...about, kind: 'reminder', recipient: address, details }, lineageOfDecision(post));
    }
  }

  private async expire(post: Post): Promise<void> {
    await this.decisions.record(post, 'expire', BY_RULE);
    await this.posts.update(post, { state: 'expired' });
  }
}
