import type { AdminClient } from '../client/admin-client.js';
import { everyItem, type Filters, readList } from '../client/lists.js';
import type { Answer, ListOptions } from './client-command.js';

export const THERE_ARE_MORE = 'There are more: add --all, or a higher --limit.';

export async function answerWithList<Item>(
  api: AdminClient,
  path: string,
  { limit, all, filters = {} }: Pick<ListOptions, 'limit' | 'all'> & { filters?: Filters },
  show: (items: Item[]) => string[] | Promise<string[]>,
): Promise<Answer> {
  const { items, more } = await readList<Item>(api, path, filters, all ? Infinity : limit);
  return { data: items, lines: await show(items), note: more && THERE_ARE_MORE };
}

/** Slugs by blog id. A token that is limited to one blog may not list them, and has no need to. */
export async function blogSlugs(api: AdminClient): Promise<Map<string, string>> {
  const blogs = await everyItem<{ id: string; slug: string }>(api, '/blogs').catch(() => []);
  return new Map(blogs.map(({ id, slug }) => [id, slug]));
}
