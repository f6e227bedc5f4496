import type { Post } from '../post.js';

export const ACTIONS = ['publish', 'reject', 'unpublish'] as const;

export type Action = (typeof ACTIONS)[number];

type Standing = Pick<Post, 'state' | 'latestRevisionId' | 'approvedRevisionId' | 'publishedRevisionId'>;

export type Ruling =
  | { outcome: 'decided'; changes: Partial<Standing> }
  /** It had been done already, as after a double tap. */
  | { outcome: 'unchanged' }
  /** The post has changed since it was shown. */
  | { outcome: 'stale' }
  | { outcome: 'impossible'; reason: string };

/** What an action does to a post. `shownRevisionId` is what the person who decides was looking at. */
export function ruleOn(post: Standing, action: Action, shownRevisionId: string): Ruling {
  if (action === 'publish') return publish(post, shownRevisionId);
  return action === 'reject' ? reject(post) : unpublish(post);
}

function publish(post: Standing, shownRevisionId: string): Ruling {
  if (shownRevisionId !== post.latestRevisionId) return { outcome: 'stale' };
  if (post.state === 'processing') return { outcome: 'impossible', reason: 'Its photos are not ready yet.' };
  if (post.approvedRevisionId === shownRevisionId) return { outcome: 'unchanged' };
  const state = post.publishedRevisionId ? 'published' : 'approved';
  return { outcome: 'decided', changes: { state, approvedRevisionId: shownRevisionId } };
}

function reject(post: Standing): Ruling {
  if (post.state === 'rejected') return { outcome: 'unchanged' };
  if (post.state === 'published') return { outcome: 'impossible', reason: 'It is published. Unpublish it instead.' };
  return { outcome: 'decided', changes: { state: 'rejected', approvedRevisionId: null } };
}

function unpublish(post: Standing): Ruling {
  if (post.state === 'unpublished') return { outcome: 'unchanged' };
  if (!post.approvedRevisionId) return { outcome: 'impossible', reason: 'It is not published.' };
  return { outcome: 'decided', changes: { state: 'unpublished', approvedRevisionId: null } };
}
