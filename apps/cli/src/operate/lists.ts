import type { AdminClient } from '../client/admin-client.js';
import type { Answer, ListOptions } from './client-command.js';

const LONGEST_PAGE = 1000;

export const WAITS_FOR_UP = 'Mailroll is not running, so the rest waits for `mailroll up`.';

type Filters = Record<string, string | undefined>;

export function withQuery(path: string, filters: Filters): string {
  const given = Object.entries(filters).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

/** Follows a list's cursors until it has `limit` items. */
export async function readList<Item>(
  api: AdminClient,
  path: string,
  filters: Filters = {},
  limit = Infinity,
): Promise<{ items: Item[]; more: boolean }> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const query = { ...filters, cursor, limit: String(Math.min(limit - items.length, LONGEST_PAGE)) };
    const page = await api.call<{ items: Item[]; next: string | null }>('GET', withQuery(path, query));
    items.push(...page.items);
    cursor = page.next ?? undefined;
  } while (cursor && items.length < limit);
  return { items, more: cursor !== undefined };
}

export async function answerWithList<Item>(
  api: AdminClient,
  path: string,
  { limit, all, filters }: Pick<ListOptions, 'limit' | 'all'> & { filters?: Filters },
  show: (items: Item[]) => string[] | Promise<string[]>,
): Promise<Answer> {
  const { items, more } = await readList<Item>(api, path, filters, all ? Infinity : limit);
  return { data: items, lines: await show(items), note: more && 'There are more: add --all, or a higher --limit.' };
}

/** Slugs by blog id. A token that is limited to one blog may not list them, and has no need to. */
export async function blogSlugs(api: AdminClient): Promise<Map<string, string>> {
  const { items } = await readList<{ id: string; slug: string }>(api, '/blogs').catch(() => ({ items: [] }));
  return new Map(items.map(({ id, slug }) => [id, slug]));
}
