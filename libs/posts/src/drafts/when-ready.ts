import type { Message } from '#libs/i18n';
import { isWithdrawn, type Post, type WhenReady } from '../post.js';
import type { RevisionContent } from '../revision.js';

/** How a mail came in, and what is known of who sent it. */
export interface MailProvenance {
  imported?: boolean;
  /** It was typed in the dashboard, by someone who is about to see it. */
  typed?: boolean;
  /** An operator has had the mail parsed again. */
  replayed?: boolean;
  authentication?: { verdict: 'verified' | 'unverified' | 'failed'; summary: Message; maySkipReview: boolean };
}

/** `trust` is provisional: whether the sender is trusted is looked up when the post is ready. */
export function whenReadyForNewPost(
  { imported, typed, replayed, authentication }: MailProvenance,
  { mustReview }: Pick<RevisionContent, 'mustReview'>,
): WhenReady {
  if (authentication?.verdict === 'failed') return 'hold';
  if (imported || typed) return 'wait';
  return authentication?.maySkipReview && !replayed && !mustReview ? 'trust' : 'ask';
}

/** A replay brings a new revision. It lifts no hold, and asks nobody about a post that was turned down. */
export function whenReadyForReplay(
  post: Pick<Post, 'state' | 'whenReady' | 'imported'>,
  provenance: MailProvenance,
): WhenReady {
  if (post.state === 'held' || post.whenReady === 'hold' || provenance.authentication?.verdict === 'failed')
    return 'hold';
  return post.imported || isWithdrawn(post) ? 'wait' : 'ask';
}
