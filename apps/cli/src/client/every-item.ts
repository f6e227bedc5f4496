import type { AdminClient } from './admin-client.js';

/** The items of a list, with one page in memory at a time. */
export async function* eachItem<Item>(api: AdminClient, path: string): AsyncIterable<Item> {
  for (let after = ''; ;) {
    const page = await api.call<{ items: Item[]; next: string | null }>('GET', `${path}?limit=1000${after}`);
    yield* page.items;
    if (!page.next) return;
    after = `&cursor=${encodeURIComponent(page.next)}`;
  }
}

/** All pages of a list. */
export async function everyItem<Item>(api: AdminClient, path: string): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of eachItem<Item>(api, path)) items.push(item);
  return items;
}
