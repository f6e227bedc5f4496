import { type ActorRole, plannedTime, type Post, type Revision } from '#libs/posts';

/** What a yes would do. It does nothing to a post that is `submitted` already. */
export type ReplyEffect = 'publish' | 'update' | 'schedule' | 'submit' | 'submitted';

export function replyEffectOf(post: Post, revision: Revision, by: ActorRole): ReplyEffect {
  if (by.needsModerator) return post.submitted ? 'submitted' : 'submit';
  if (plannedTime(post, revision)) return 'schedule';
  return post.publishedRevisionId ? 'update' : 'publish';
}
