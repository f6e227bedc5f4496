import { facts, shortened, table } from '../../terminal.js';
import type { Answer, Call, ListOptions } from '../client-command.js';
import { answerWithList, blogSlugs } from '../list-answers.js';
import { localTime } from '../wording.js';

export type Post = Record<'id' | 'createdAt' | 'blogId' | 'mailId' | 'state' | 'title' | 'author', string> &
  Record<'slug' | 'publishAt' | 'publishedAt' | 'blockedBy', string | null>;

interface Revision {
  tags: string[];
  remarks: string[];
  parts: { name: string | null; role: string; reason: string | null }[];
}

export function listPosts({ api, options: { blog, state, ...page } }: Call<ListOptions>): Promise<Answer> {
  return answerWithList<Post>(api, '/posts', { ...page, filters: { blog, state } }, async (posts) => {
    const slugs = await blogSlugs(api);
    return table(
      posts,
      {
        id: ({ id }) => id,
        blog: ({ blogId }) => slugs.get(blogId),
        state: (post) => post.state,
        made: ({ createdAt }) => localTime(createdAt),
        author: ({ author }) => shortened(author, 30),
        title: ({ title }) => shortened(title, 50),
      },
      'No posts.',
    );
  });
}

export async function showPost({ api, args: [id] }: Call): Promise<Answer> {
  const post = await api.call<Post & { revision: Revision }>('GET', `/posts/${id}`);
  const { tags, remarks, parts } = post.revision;
  const lines = facts({
    Post: post.id,
    Title: post.title,
    Author: post.author,
    State: post.state,
    'Blocked by': post.blockedBy,
    Made: localTime(post.createdAt),
    Scheduled: localTime(post.publishAt),
    Published: localTime(post.publishedAt),
    Slug: post.slug,
    Tags: tags.join(', '),
    Parts: parts.map(({ name, role }) => `${name ?? 'unnamed'} (${role})`).join(', '),
    Remarks: remarks.join(' '),
    Mail: post.mailId,
  });
  return { data: post, lines };
}
