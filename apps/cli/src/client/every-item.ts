import type { AdminClient } from './admin-client.js';

/** All pages of a list. */
export async function everyItem<Item>(api: AdminClient, path: string): Promise<Item[]> {
  const items: Item[] = [];
  for (let after = ''; ;) {
    const page = await api.call<{ items: Item[]; next: string | null }>('GET', `${path}?limit=1000${after}`);
    items.push(...page.items);
    if (!page.next) return items;
    after = `&cursor=${encodeURIComponent(page.next)}`;
  }
}
