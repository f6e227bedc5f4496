import type { Blog } from '#libs/blogs';
import type { Message, Translator } from '#libs/i18n';
import type { Actor, ActorRole, Decision, DiscardedChange, Photo, Post, Revision } from '#libs/posts';
import type { PrivateDetail } from '#libs/private-details';

/** All that a review link leads to, at one moment. */
export interface Review {
  /** The link without its host, so that it works by whatever name the page was reached. */
  path: string;
  actor: Actor;
  by: ActorRole;
  /** In the reviewer's language. */
  t: Translator;
  blog: Blog;
  post: Post;
  /** The version on the page, as far as this person may see it. It is the latest, unless they may not see that or chose another. */
  revision: Revision;
  /** The discarded changes that this person can bring back, newest first. */
  discarded: DiscardedChange[];
  photos: Photo[];
  privateDetails: PrivateDetail[];
  authorName: string | null;
  lastDecision: Decision | null;
  /** Where readers find the post, while they can. */
  publicUrl: string | null;
  /** When housekeeping will delete the post, if it will. */
  deletionTime: Date | null;
  /** Why the blog's mail has stopped, if it has. No warning mail may get out then, so the page says it. */
  outages: Message[];
}
