import { expect, it } from 'vitest';
import { offersSignupForm } from './openness.js';

const usual = { smtpUrl: 'smtps://ana%40example.org:secret@smtp.example.org', senders: ['ana@example.org'] };

it.each([
  [{}, null, false],
  [{ mailFrom: 'Ana <Ana+blog@example.org>' }, null, false],
  [{ mailFrom: 'blog@example.org' }, 'ana@example.org', false],
  [{ mailFrom: 'blog@example.org', subscriptions: false }, null, false],
  [{ mailFrom: 'blog@example.org', smtpUrl: undefined }, null, false],
  [{ mailFrom: 'blog@example.org' }, null, true],
  [{}, 'blog@example.org', true],
  [{ subscriptions: true }, null, true],
])(
  'shows strangers no author’s address unasked: with %j and the blog’s From %s, a form is %s',
  (settings, mailFrom, offered) => {
    expect(offersSignupForm({ ...usual, ...settings }, { mailFrom })).toBe(offered);
  },
);
