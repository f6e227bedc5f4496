import type { Occasion } from '../kinds/kind.js';
import type { Pieces } from '../layout/piece.js';
import { button, heading, link, paragraph, replyWith } from '../layout/pieces.js';
import { factsOf, glimpseOf, type Shown, SUMMARY_ONLY, wholeOf } from './post-pieces.js';

/** A post and the ways to decide on it, led by the way that will work where the notice is read. */
export function askingFor(shown: Shown, occasion: Occasion, reasons: Pieces): Pieces {
  const { blog, reviewUrl, linksAreLocal, canReply } = occasion;
  const title = heading(shown.revision.title, factsOf(shown, blog.timeZone));
  const why = [...reasons, shown.plain && { ...paragraph(SUMMARY_ONLY), whole: true }];
  const review = button('Review and publish', reviewUrl);
  const reply = canReply && replyWith('Or reply with one word: *publish* or *reject*.');
  if (shown.extent === 'glimpse') return [title, ...why, ...glimpseOf(shown), review, reply];
  if (!linksAreLocal || !canReply) return [title, ...why, review, reply, ...wholeOf(shown)];
  return [
    replyWith('Reply *publish* to put this on the blog, or *reject* to drop it.', { lead: true }),
    title,
    ...why,
    ...wholeOf(shown),
    link('Review it on the computer that runs Mailroll', reviewUrl),
  ];
}
