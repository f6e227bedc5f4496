import { html } from '#libs/rendering';
import type { RenderedDocument } from '../../http/rendered-document.js';
import type { Review } from '../review.js';
import { actionButton, reviewForm, messagePage } from './components.js';

/** An old link shows nothing of the post. It can still take the post down, and ask for its successor. */
export function expiredPage(review: Review): RenderedDocument {
  const { post, blog, t } = review;
  const body = html`<p>A new one can be mailed to the address that this one went to.</p>
${post.state === 'unpublished' && html`<p><strong>The post is unpublished.</strong></p>`}
${reviewForm(
  review,
  [
    actionButton('renew', 'Mail me a new link', 'r-main'),
    post.approvedRevisionId && actionButton('unpublish', 'Unpublish the post'),
  ],
  'r-stack',
)}`;
  return messagePage(blog, t, 'This link has expired', body);
}

export function renewedPage({ blog, t }: Review): RenderedDocument {
  return messagePage(
    blog,
    t,
    'A new link is on its way',
    html`<p>Look for it in your mail. You can close this page.</p>`,
  );
}

export function notRenewedPage({ blog, t }: Review, reason: string): RenderedDocument {
  return messagePage(blog, t, 'No link was sent', html`<p>${reason} Try again in a while.</p>`);
}
