import { z } from 'zod';
import type { DeliveryMemory } from '../target-kind.js';
import { WordPressApiError, type WordPressApi } from './wordpress-api.js';

export const remotePost = z.object({
  id: z.number(),
  status: z.string(),
  slug: z.string(),
  link: z.string(),
  content: z.object({ raw: z.string() }),
});

/** WordPress keeps posts and pages apart, and cannot turn one into the other. */
export type RemoteRoute = 'posts' | 'pages';

export type RemotePost = z.output<typeof remotePost> & { route: RemoteRoute };

const FIELDS = { context: 'edit', _fields: 'id,status,slug,link,content.raw' };
const EVERY_STATUS = 'publish,future,draft,pending,private,trash';

/** An author's text cannot hold a comment, so only we can have written this. */
export function postMarker(postId: string): string {
  return `<!-- wp:html -->\n${commentOf(postId)}\n<!-- /wp:html -->`;
}

const commentOf = (postId: string): string => `<!-- mailroll:${postId} -->`;
const placeholderSlug = (postId: string): string => `mailroll-${postId}`;

/** Our post or page, whichever it was last. Where nothing is remembered it may be either. */
export async function findRemotePost(
  api: WordPressApi,
  postId: string,
  memory: DeliveryMemory,
): Promise<RemotePost | undefined> {
  if (memory.id || memory.route) return findUnder(memory.route === 'pages' ? 'pages' : 'posts', api, postId, memory);
  const post = await findUnder('posts', api, postId);
  if (post && post.status !== 'trash') return post;
  return (await findUnder('pages', api, postId).catch(undefinedIfForbidden)) ?? post;
}

/** By the id that we remember, else by the marker in its content. */
export async function findUnder(
  route: RemoteRoute,
  api: WordPressApi,
  postId: string,
  memory: DeliveryMemory = {},
): Promise<RemotePost | undefined> {
  const marked = (post: Pick<RemotePost, 'content'>): boolean => post.content.raw.includes(commentOf(postId));
  if (memory.id) {
    const post = await api.get(`${route}/${memory.id}`, FIELDS, remotePost).catch(undefinedIfGone);
    // After a move or a reinstall the id may be a stranger's; after an edit there, the marker may be gone.
    if (post && (marked(post) || post.slug.replace(/__trashed$/, '') === memory.slug)) return { ...post, route };
  }
  // Plugins replace the search, so an unfinished post is also known by its slug.
  const queries: Record<string, string>[] = [{ slug: placeholderSlug(postId) }, { search: `mailroll:${postId}` }];
  for (const query of queries) {
    const found = (await api.list(route, { ...FIELDS, ...query, status: EVERY_STATUS }, remotePost)).find(marked);
    if (found) return { ...found, route };
  }
  return undefined;
}

/**
 * Making a post is the one request that cannot safely be repeated, so what it makes is an empty draft.
 * Should one ever arrive after its retry, no reader sees a second post.
 */
export async function createPlaceholder(route: RemoteRoute, api: WordPressApi, postId: string): Promise<RemotePost> {
  const fields = { status: 'draft', slug: placeholderSlug(postId), content: postMarker(postId) };
  return { ...(await api.post(route, fields, remotePost)), route };
}

export function isPlaceholder(post: RemotePost, postId: string): boolean {
  return post.slug.startsWith(placeholderSlug(postId));
}

function undefinedIfGone(error: unknown): undefined {
  if (error instanceof WordPressApiError && error.body?.code === 'rest_post_invalid_id') return undefined;
  throw error;
}

/** An author may not even look for pages, and so has made none. */
function undefinedIfForbidden(error: unknown): undefined {
  if (error instanceof WordPressApiError && [400, 403, 404].includes(error.status)) return undefined;
  throw error;
}
