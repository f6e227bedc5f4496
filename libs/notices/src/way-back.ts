import { type Blog, FIRST_BLOG } from '#libs/blogs';
import type { Settings } from '#libs/settings';

export interface WaysBack {
  inbox: string | null;
  /** A pipe or an alias that ends in `mailroll deliver`. */
  pipe: string | null;
}

/** The addresses that lead to a blog without a mailbox, as far as the settings tell. */
export function waysBackTo(
  blog: Pick<Blog, 'slug' | 'inboxSecret'>,
  { inboxDomain, replyAddress }: Pick<Settings, 'inboxDomain' | 'replyAddress'>,
): WaysBack {
  return {
    inbox: inboxDomain ? `${blog.inboxSecret}@${inboxDomain}` : null,
    pipe: (blog.slug === FIRST_BLOG && replyAddress) || null,
  };
}
