import { expect, it } from 'vitest';
import { WrongTokens } from './wrong-tokens.js';

it('makes one client wait out the minute, and no other', () => {
  const wrong = new WrongTokens(2);
  expect([0, 1000, 20_000].map((now) => wrong.count('192.0.2.1', now))).toEqual([0, 0, 40]);
  expect(wrong.count('::ffff:192.0.2.1', 30_000)).toBe(30);
  expect(wrong.count('192.0.2.2', 30_000)).toBe(0);
  expect(wrong.count('192.0.2.1', 60_000)).toBe(0);
});

it('counts an IPv6 network as one client', () => {
  const wrong = new WrongTokens(1);
  expect(['2001:db8::1', '2001:db8::2', '2001:db8:0:1::1'].map((address) => wrong.count(address, 0))).toEqual([
    0, 60, 0,
  ]);
});
