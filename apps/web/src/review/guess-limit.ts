import { LRUCache } from 'lru-cache';
import { networkOf } from '../sites/tries.js';

export const WINDOW_SECONDS = 60;

/** Counts each client's unknown links. Good links are not counted: behind a proxy, a guesser would lock everyone out. */
export class GuessLimit {
  private readonly misses = new LRUCache<string, { count: number; since: number }>({ max: 10_000 });

  constructor(private readonly limit: number | null) {}

  /** Returns whether the client is now past the limit. */
  countMiss(client: string, now = Date.now()): boolean {
    if (this.limit === null) return false;
    const network = networkOf(client);
    const known = this.misses.get(network);
    const misses = known && now - known.since < WINDOW_SECONDS * 1000 ? known : { count: 0, since: now };
    this.misses.set(network, misses);
    return ++misses.count > this.limit;
  }
}
