import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 60_000;

/** Counts each client's wrong tokens, a minute at a time. */
export class WrongTokens {
  private readonly windows = new LRUCache<string, { endsAt: number; count: number }>({ max: 10_000 });

  constructor(private readonly limit: number | null) {}

  /** The seconds left to wait, or 0 while the client is within the limit. */
  count(address: string, now = Date.now()): number {
    const client = clientAt(address);
    const open = this.windows.get(client);
    const window = open && open.endsAt > now ? open : { endsAt: now + WINDOW_MS, count: 0 };
    this.windows.set(client, window);
    return ++window.count > (this.limit ?? Infinity) ? Math.ceil((window.endsAt - now) / 1000) : 0;
  }
}

/** One IPv6 client has a whole /64 to choose from. */
function clientAt(address: string): string {
  return ipaddr.isValid(address) ? ipaddr.process(address).toByteArray().slice(0, 8).join('.') : address;
}
