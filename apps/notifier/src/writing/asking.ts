import type { Post } from '#libs/posts';
import type { Occasion } from '../kinds/kind.js';
import type { Pieces } from '../layout/piece.js';
import { button, heading, link, replyWith } from '../layout/pieces.js';
import { factsOf, glimpseOf, type Shown, wholeOf } from './post-pieces.js';

const GLIMPSE_THUMBNAILS = 6;

export function thumbnailsWanted({ plain, linksAreLocal }: Occasion): number {
  if (plain) return 0;
  return linksAreLocal ? Infinity : GLIMPSE_THUMBNAILS;
}

/** Why this revision needs nobody's word any more, or null if it does. */
export function whySettled(post: Post, revisionId: string): string | null {
  if (post.approvedRevisionId === revisionId) return 'The post had been approved by then.';
  return ['rejected', 'unpublished', 'expired'].includes(post.state) ? `The post was ${post.state} by then.` : null;
}

/** A post and the ways to decide on it, led by the way that will work where the notice is read. */
export function askingFor(shown: Shown, occasion: Occasion, why: Pieces): Pieces {
  const { blog, reviewUrl, linksAreLocal, canReply } = occasion;
  const title = heading(shown.revision.title, factsOf(shown, blog.timeZone));
  const review = button('Review and publish', reviewUrl);
  if (!linksAreLocal) {
    const reply = canReply && replyWith('Or reply with one word: *publish* or *reject*.');
    return [title, ...why, ...glimpseOf(shown), review, reply];
  }
  if (!canReply) return [title, ...why, review, ...wholeOf(shown)];
  return [
    replyWith('Reply *publish* to put this on the blog, or *reject* to drop it.', { lead: true }),
    title,
    ...why,
    ...wholeOf(shown),
    link('Review it on the computer that runs Mailroll', reviewUrl),
  ];
}
