import { Injectable } from '@nestjs/common';
import { ModeratorRepository } from '#libs/blogs';
import { ConflictError } from '#libs/database';
import { type Message, message } from '#libs/i18n';
import {
  DecisionService,
  isKeptByAuthor,
  type ListedPost,
  PostDeleter,
  PostRepository,
  type PostState,
} from '#libs/posts';
import { privateDetailsOf } from '#libs/private-details';
import type { Member } from '../access.js';
import type { BulkAction } from './bulk-actions.js';

/** A ticked post, with the version and state that its tile showed. */
export interface SelectedPost {
  post: ListedPost;
  shown: { revisionId: string; state: PostState | undefined };
}

/** Decides on many posts, each by the rules that hold for one. */
@Injectable()
export class BulkDecider {
  constructor(
    private readonly posts: PostRepository,
    private readonly moderators: ModeratorRepository,
    private readonly decisionService: DecisionService,
    private readonly postDeleter: PostDeleter,
  ) {}

  async needsModerator({ blog, roles }: Member): Promise<boolean> {
    return roles.every((role) => role === 'author') && (await this.moderators.ofBlog(blog.id)).length > 0;
  }

  /** The review page shows them above the post, and a tile does not. */
  async hasPrivateDetails({ revisionId }: ListedPost): Promise<boolean> {
    const revision = await this.posts.findRevision(revisionId);
    return revision !== null && (await privateDetailsOf(revision)).length > 0;
  }

  /** Why the post was left as it is, or null if it is now as was asked. */
  async apply(member: Member, action: BulkAction, selected: SelectedPost): Promise<Message | null> {
    try {
      return await this.applyOrThrow(member, action, selected);
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      // After a double tap, the other request may have deleted it.
      return action === 'delete' && !(await this.posts.find(selected.post.id)) ? null : message('bulk.changed');
    }
  }

  private async applyOrThrow(
    { actor }: Member,
    action: BulkAction,
    { post, shown }: SelectedPost,
  ): Promise<Message | null> {
    if (action === 'delete') {
      if (shown.state !== post.state || shown.revisionId !== post.revisionId) return message('bulk.changed');
      return (await this.postDeleter.delete(post, actor, { ifUnchanged: true })) ? null : message('bulk.notYours');
    }
    if (action === 'publish' && post.state === 'held') return message('denial.held');
    // An owner's "select all" must not publish drafts that their authors are still thinking about.
    const isOthers = !post.isOwn && isKeptByAuthor(post) && post.approvedRevisionId !== shown.revisionId;
    if (action === 'publish' && isOthers) return message('review.status.authorHasNotAsked');
    const result = await this.decisionService.decide(post.id, action, actor, shown);
    if (result.outcome === 'stale') return message('bulk.changed');
    return result.outcome === 'impossible' ? result.reason : null;
  }
}
