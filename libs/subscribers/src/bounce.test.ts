import { expect, it } from 'vitest';
import { isHardBounce } from './bounce.js';

it.each([
  '5.1.1 550 No such user',
  '550 Requested action not taken: mailbox unavailable',
  '550-5.2.1 The account is disabled',
  '10.4.2.2 refused mail to bea@example.org: "550 5.1.1 Unknown"',
  '4.2.2.9 refused mail to bea@example.org: "550 Unknown"',
  'Undelivered Mail Returned to Sender',
])('ends a subscription for “%s”', (words) => expect(isHardBounce(words)).toBe(true));

it.each(['4.4.7 Expired', '552 5.2.2 Mailbox full', '552-5.3.4 Too large', 'refused the mail: "550 5.7.26."'])(
  'keeps a subscription after “%s”',
  (words) => expect(isHardBounce(words)).toBe(false),
);
