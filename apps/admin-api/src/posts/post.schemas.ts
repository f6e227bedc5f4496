import { z } from 'zod';
import { storedEnglish } from '#libs/i18n';
import { IMPORT_MARKS, importMarkOf, type Post, POST_STATES } from '#libs/posts';
import { singleLine, blogPageQuery, time, toView } from '../http/schemas.js';

export const postsQuery = blogPageQuery.extend({
  state: z.enum(POST_STATES).optional(),
  author: singleLine(320)
    .refine((text) => /^[^\s<>]+@[^\s<>]+$/.test(text), 'must be an address alone; in a URL, write + as %2B')
    .optional()
    .describe('Only this address’s, whatever its case and +suffix'),
});

export const postSchema = z
  .object({
    id: z.uuid(),
    createdAt: time,
    changedAt: time,
    blogId: z.uuid(),
    mailId: z.uuid(),
    state: z.enum(POST_STATES),
    title: z.string().describe('The latest revision’s'),
    author: z.string(),
    slug: z.string().nullable(),
    latestRevisionId: z.uuid(),
    approvedRevisionId: z.uuid().nullable(),
    publishedRevisionId: z.uuid().nullable(),
    unpublishedRevisionId: z.uuid().nullable().describe('What was on the blog when it was last taken down'),
    discardedRevisionIds: z.array(z.uuid()).describe('Changes that can be restored, oldest first'),
    publishAt: time.nullable(),
    publishedAt: time.nullable(),
    imported: z.boolean(),
    importedAs: z
      .enum(IMPORT_MARKS)
      .nullable()
      .describe('What it was on its old blog, if not public, until someone says yes to it'),
    submitted: z.boolean().describe('Whether the author has left the latest revision to the moderators'),
    blockedBy: z.string().nullable().describe('The moderator, or `operator`, who rejected it or took it down'),
    authentication: z.string().nullable().describe('What is known of who sent its mail'),
  })
  .meta({ id: 'Post' });

export type PostView = z.infer<typeof postSchema>;

export function postView(post: Post): PostView {
  return toView(postSchema, {
    ...post,
    importedAs: importMarkOf(post),
    authentication: storedEnglish(post.authentication),
  });
}
