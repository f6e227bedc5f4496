import type { Credentials, Exchange } from './exchange.js';

export function* xoauth2({ user, secret }: Credentials): Exchange {
  yield Buffer.from(`user=${user}\x01auth=Bearer ${secret}\x01\x01`);
  // A refusal comes as a challenge first, which must be answered with nothing.
  yield Buffer.alloc(0);
}
