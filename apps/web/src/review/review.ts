import type { Blog } from '#libs/blogs';
import type { Translator } from '#libs/i18n';
import type { Actor, ActorRole, Decision, Photo, Post, Revision } from '#libs/posts';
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
  /** The latest. */
  revision: Revision;
  photos: Photo[];
  privateDetails: PrivateDetail[];
  authorName: string | null;
  lastDecision: Decision | null;
  /** Where readers find the post, while they can. */
  publicUrl: string | null;
  /** When housekeeping will delete the post, if it will. */
  deletionTime: Date | null;
}
