import type { AdminClient } from '../client/admin-client.js';

export function blogPath(slug: string): string {
  return `/blogs/${encodeURIComponent(slug)}`;
}

/** Every address and `@domain` that may post to the blog, oldest sender first. */
export async function allowedAddresses(api: AdminClient, slug: string): Promise<string[]> {
  const senders: { addresses: string[] }[] = [];
  for (let after = ''; ;) {
    const page = await api.call<{ items: typeof senders; next: string | null }>(
      'GET',
      `${blogPath(slug)}/senders?limit=100${after}`,
    );
    senders.push(...page.items);
    if (!page.next) return senders.toReversed().flatMap(({ addresses }) => addresses);
    after = `&cursor=${encodeURIComponent(page.next)}`;
  }
}

export async function allowSender(api: AdminClient, slug: string, address: string): Promise<void> {
  await api.call('POST', `${blogPath(slug)}/senders`, { address }).catch((error: { status?: number }) => {
    const allowedAlready = error.status === 409;
    if (!allowedAlready) throw error;
  });
}
