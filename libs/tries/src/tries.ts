import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';

/** Counts what each client tries, in this process, and forgets it a while after the first try. */
export class Tries {
  private readonly windows = new LRUCache<string, { endsAt: number; count: number }>({ max: 10_000 });

  /** A `most` of null is no limit. */
  constructor(
    private readonly most: number | null,
    private readonly withinSeconds: number,
  ) {}

  /** Returns the seconds left to wait, or 0 while the client is within the limit. Each subject is counted apart. */
  count(address: string, subject = '', now = Date.now()): number {
    const key = keyOf(address, subject);
    const open = this.windows.get(key);
    const window = open && open.endsAt > now ? open : { endsAt: now + this.withinSeconds * 1000, count: 0 };
    this.windows.set(key, window);
    return ++window.count > (this.most ?? Infinity) ? Math.ceil((window.endsAt - now) / 1000) : 0;
  }

  /** For a try that turned out right. */
  giveBack(address: string, subject = ''): void {
    const window = this.windows.get(keyOf(address, subject));
    if (window && window.count > 0) window.count--;
  }
}

/** One household has a whole /64 of IPv6. */
export function networkOf(address: string): string {
  return ipaddr.isValid(address) ? ipaddr.process(address).toByteArray().slice(0, 8).join('.') : address;
}

function keyOf(address: string, subject: string): string {
  return `${subject} ${networkOf(address)}`;
}
