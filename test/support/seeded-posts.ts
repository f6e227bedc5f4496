import { expect } from 'vitest';
import { newId } from '#libs/database';
import { DecisionService, PostRepository, type RevisionContent } from '#libs/posts';
import type { Subjects } from './subjects.js';

/** Makes, edits and decides posts without a mail or a review page. A publisher must be running. */
export function seededPosts({ get, database }: Subjects, blogId: string) {
  const posts = get(PostRepository);
  const revision = (postId: string, title: string, content: Partial<RevisionContent> = {}) => ({
    id: newId(),
    postId,
    title,
    slug: null,
    excerpt: null,
    datedAt: new Date(),
    publishAt: null,
    coverId: null,
    tags: [],
    categories: [],
    blocks: [],
    parts: [],
    trimmed: [],
    remarks: [],
    mustReview: false,
    isPage: false,
    ...content,
  });

  async function draft(title: string, content?: Partial<RevisionContent>): Promise<string> {
    const [id, mailId] = [newId(), newId()];
    const first = revision(id, title, content);
    await database.rows(
      `INSERT INTO mails (id, state, due_at, source, blog_id, via, kind, sender, subject, hash, bytes)
       VALUES ($1, 'done', NULL, 'test', $2, 'api', 'post', 'ana@example.org', $3, $4, 0)`,
      [mailId, blogId, title, mailId],
    );
    const origin = { blogId, mailId, senderId: null, author: 'ana@example.org' };
    await posts.add({ ...origin, id, state: 'pending', title, datedAt: first.datedAt, latestRevisionId: first.id });
    await posts.addRevision(first);
    return id;
  }

  /** A new revision, which has no consent yet. */
  const edit = (id: string, title: string) =>
    posts.withLock(id, async (post) => {
      const next = revision(id, title);
      await posts.addRevision(next);
      await posts.update(post, { title, latestRevisionId: next.id });
    });

  const decide = (id: string, action: 'publish' | 'unpublish') =>
    get(DecisionService).decide(id, action, { who: 'admin', how: 'api' });

  async function publish(id: string): Promise<string> {
    const { post } = await decide(id, 'publish');
    await expect
      .poll(async () => (await posts.find(id))?.publishedRevisionId, { interval: 10 })
      .toBe(post.latestRevisionId);
    return id;
  }

  return {
    draft,
    edit,
    publish,
    unpublish: (id: string) => decide(id, 'unpublish'),
    published: async (title: string, content?: Partial<RevisionContent>) => publish(await draft(title, content)),
  };
}
