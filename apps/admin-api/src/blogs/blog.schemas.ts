import { z } from 'zod';
import { type Blog, blogFields, blogSettingsInput, blogUrl, RESERVED_SLUGS } from '#libs/blogs';
import { time, toView } from '../http/schemas.js';
import { EXAMPLE_BLOG } from '../open-api/example-names.js';

const slug = z
  .string()
  .regex(/^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/, 'must be up to 63 lower-case letters, digits and hyphens')
  .refine((text) => !RESERVED_SLUGS.includes(text), 'is the name of a page; choose another');

export const blogChanges = blogSettingsInput.meta({ example: {} });

export const newBlog = blogChanges
  .extend({ slug, title: blogFields.title })
  .meta({ example: { slug: EXAMPLE_BLOG, title: 'An example' } });

export const blogSchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    slug: z.string(),
    ...blogFields,
    hasPassword: z.boolean(),
    hasIcon: z.boolean(),
    url: z.url(),
  })
  .meta({ id: 'Blog' });

export type BlogView = z.infer<typeof blogSchema>;

export function blogView(blog: Blog, publicUrl: string): BlogView {
  return toView(blogSchema, {
    ...blog,
    hasPassword: blog.passwordHash !== null,
    hasIcon: blog.iconKey !== null,
    url: blogUrl(publicUrl, blog),
  });
}
