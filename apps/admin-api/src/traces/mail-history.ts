import type { Blog } from '#libs/blogs';
import type { Mail } from '#libs/mails';
import type { Notice } from '#libs/notices';
import type { Decision, Photo, Post, Publication } from '#libs/posts';
import type { Delivery } from '#libs/targets';

export interface TracedMail extends Mail {
  /** How many more times the same mail came. */
  duplicates: number;
  duplicatedAt: Date | null;
  /** The post that it made, once that has been deleted. */
  removedPostId: string | null;
}

export type TracedDelivery = Delivery & { targetKind: string; targetPaused: boolean };

/** Every row that one mail has caused. */
export interface MailHistory {
  mail: TracedMail;
  blog: Pick<Blog, 'slug' | 'domain' | 'suspendedAt' | 'deleteAt'>;
  /** The blog was stopped, and publishes nothing until it has read the mail that waited. */
  isCatchingUp: boolean;
  post: Post | null;
  photos: Photo[];
  notices: Notice[];
  decisions: Decision[];
  publications: Publication[];
  deliveries: TracedDelivery[];
}
