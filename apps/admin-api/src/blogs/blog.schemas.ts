import { z } from 'zod';
import { type Blog, blogUrl } from '#libs/blogs';
import { line, time } from '../http/schemas.js';

/** The first blog's own pages have these names. */
const RESERVED_SLUGS = ['posts', 'media', 'review', 'assets'];

const slug = z
  .string()
  .regex(/^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/, 'must be up to 63 lower-case letters, digits and hyphens')
  .refine((text) => !RESERVED_SLUGS.includes(text), 'is the name of a page; choose another');

const timeZone = z.string().refine(isTimeZone, 'must be a time zone such as Europe/Lisbon');

export const blogChanges = z.strictObject({ title: line(200), timeZone }).partial();

export const newBlog = blogChanges
  .extend({ slug, title: line(200) })
  .meta({ example: { slug: 'travel', title: 'Travels' } });

export const blogSchema = z
  .object({ id: z.uuid(), createdAt: time, slug: z.string(), title: z.string(), timeZone: z.string(), url: z.url() })
  .meta({ id: 'Blog' });

export type BlogView = z.infer<typeof blogSchema>;

export function blogView(blog: Blog, publicUrl: string): BlogView {
  const { id, slug, title, timeZone } = blog;
  return { id, createdAt: blog.createdAt.toISOString(), slug, title, timeZone, url: blogUrl(publicUrl, blog) };
}

function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}
