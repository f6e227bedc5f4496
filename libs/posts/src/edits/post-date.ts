import type { Post } from '../post.js';
import type { Revision } from '../revision.js';

/**
 * The date that a post has once this revision is published. The preview and the publisher both ask here, and the
 * answer does not depend on the clock, so a post gets the date that was shown.
 */
export function postDate(
  post: Pick<Post, 'createdAt' | 'datedAt' | 'publishedAt' | 'chosenAt' | 'publishAt' | 'approvedRevisionId'>,
  revision: Pick<Revision, 'id' | 'datedAt' | 'autoDated'>,
): Date {
  if (!revision.autoDated) return revision.datedAt;
  if (post.publishedAt) return post.datedAt;
  // A change that waits can ask for another time than the version that is scheduled.
  const time = (revision.id === post.approvedRevisionId && post.publishAt) || post.chosenAt;
  // The API takes any time in the past to mean "at once".
  return time && time >= post.createdAt ? time : revision.datedAt;
}
