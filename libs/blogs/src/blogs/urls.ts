import { type Blog, FIRST_BLOG } from './blog.js';

/** With a final slash. */
export function blogUrl(publicUrl: string, blog: Blog): string {
  return blog.slug === FIRST_BLOG ? `${publicUrl}/` : `${publicUrl}/${blog.slug}/`;
}

export function postUrl(publicUrl: string, blog: Blog, postSlug: string): string {
  return `${blogUrl(publicUrl, blog)}posts/${encodeURIComponent(postSlug)}`;
}
