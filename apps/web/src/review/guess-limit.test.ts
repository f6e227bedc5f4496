import { expect, it } from 'vitest';
import { GuessLimit } from './guess-limit.js';

it('stops one client for a minute, and no other', () => {
  const limit = new GuessLimit(2);
  expect([0, 1, 2].map((now) => limit.countMiss('192.0.2.1', now))).toEqual([false, false, true]);
  expect(limit.countMiss('::ffff:192.0.2.1', 3)).toBe(true);
  expect(limit.countMiss('192.0.2.2', 3)).toBe(false);
  expect(limit.countMiss('192.0.2.1', 60_000)).toBe(false);
});

it('takes an IPv6 network for one client', () => {
  const limit = new GuessLimit(1);
  const clients = ['2001:db8::1', '2001:db8::2', '2001:db8:0:1::1'];
  expect(clients.map((client) => limit.countMiss(client))).toEqual([false, true, false]);
});
