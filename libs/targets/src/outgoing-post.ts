import type { Block, Media } from '#libs/rendering';

export interface OutgoingFile {
  key: string;
  name: string;
  type: string;
  bytes: number;
}

/** What is still known of a post once it has been unpublished. */
export interface PostRef {
  id: string;
  slug: string;
  /** On the Mailroll blog. */
  url: string;
  date: Date;
}

/** A published revision, as a target receives it. It holds no original and no mail address. */
export interface OutgoingPost extends PostRef {
  revisionId: string;
  title: string;
  /** It belongs in a site's navigation, and in none of its lists. */
  isPage: boolean;
  excerpt: string;
  tags: string[];
  categories: string[];
  authorName: string | null;
  blocks: Block[];
  media: ReadonlyMap<string, Media>;
  files: ReadonlyMap<string, OutgoingFile>;
  coverId: string | null;
  /** Where the Mailroll blog serves each rendition, by its key. They open without the blog's password. */
  renditionUrls: ReadonlyMap<string, string>;
}

/** What the target should have. `post` is null if it should not be there. */
export interface DesiredPost {
  ref: PostRef;
  post: OutgoingPost | null;
}
