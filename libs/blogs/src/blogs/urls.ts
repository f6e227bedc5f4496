import { type Blog, FIRST_BLOG_SLUG } from './blog.js';

/** The first blog's own pages have these names, so no other blog can live under one. */
export const RESERVED_SLUGS = [
  'api',
  'archive',
  'assets',
  'from',
  'media',
  'posts',
  'review',
  'search',
  'sitemaps',
  'subscribe',
  'tags',
  'unlock',
  'unsubscribe',
  'widget',
];

type BlogLocation = Pick<Blog, 'slug' | 'domain'>;

/** With a final slash. A blog's own domain is reached by the public URL's scheme and port. */
export function blogUrl(publicUrl: string, blog: BlogLocation): string {
  if (!blog.domain) return blog.slug === FIRST_BLOG_SLUG ? `${publicUrl}/` : `${publicUrl}/${blog.slug}/`;
  const { protocol, port } = new URL(publicUrl);
  return `${protocol}//${blog.domain}${port && `:${port}`}/`;
}

export function postUrl(publicUrl: string, blog: BlogLocation, postSlug: string): string {
  return blogUrl(publicUrl, blog) + postPath(postSlug);
}

/** From the blog's own URL. It ends in a slash, so that a copy of the blog can be plain files. */
export function postPath(postSlug: string): string {
  return `posts/${encodeURIComponent(postSlug)}/`;
}

/** From the blog's own URL. It answers only while the photo is in a published revision. */
export function renditionPath(photoId: string, renditionName: string): string {
  return `media/${photoId}/${encodeURIComponent(renditionName)}`;
}

/** From the blog's own URL. A new icon has a new path, so browsers may keep it. */
export function iconPath({ iconKey }: Pick<Blog, 'iconKey'>): string | null {
  return iconKey && `media/icon/${iconKey}.png`;
}
