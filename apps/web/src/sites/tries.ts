import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';

/** Counts what each client tries, in this process, and forgets it a while after the first try. */
export class Tries {
  private readonly counts: LRUCache<string, { count: number }>;

  constructor(
    private readonly most: number,
    readonly withinSeconds: number,
  ) {
    this.counts = new LRUCache({ max: 10_000, ttl: withinSeconds * 1000 });
  }

  /** False once the client has used its tries on this subject. */
  take(subject: string, address: string): boolean {
    const key = `${subject} ${networkOf(address)}`;
    const tried = this.counts.get(key) ?? { count: 0 };
    if (tried.count === 0) this.counts.set(key, tried);
    return ++tried.count <= this.most;
  }

  /** For a try that turned out right. */
  giveBack(subject: string, address: string): void {
    const tried = this.counts.get(`${subject} ${networkOf(address)}`);
    if (tried) tried.count--;
  }
}

/** One household has a whole /64 of IPv6. */
export function networkOf(address: string): string {
  if (!ipaddr.isValid(address)) return address;
  return ipaddr.process(address).toByteArray().slice(0, 8).join('.');
}
