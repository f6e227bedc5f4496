import { z } from 'zod';
import { type Post, POST_STATES } from '#libs/posts';
import { blogPageQuery, time } from '../http/schemas.js';

export const postsQuery = blogPageQuery.extend({ state: z.enum(POST_STATES).optional() });

export const postSchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    blogId: z.uuid(),
    mailId: z.uuid(),
    state: z.enum(POST_STATES),
    title: z.string(),
    author: z.string(),
    slug: z.string().nullable(),
    publishAt: time.nullable(),
    publishedAt: time.nullable(),
  })
  .meta({ id: 'Post' });

export type PostView = z.infer<typeof postSchema>;

export function postView(post: Post): PostView {
  const { id, blogId, mailId, state, title, author, slug } = post;
  const [publishAt, publishedAt] = [post.publishAt?.toISOString() ?? null, post.publishedAt?.toISOString() ?? null];
  return {
    id,
    createdAt: post.createdAt.toISOString(),
    blogId,
    mailId,
    state,
    title,
    author,
    slug,
    publishAt,
    publishedAt,
  };
}
