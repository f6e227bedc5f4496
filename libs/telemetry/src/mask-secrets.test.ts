import { expect, it } from 'vitest';
import { maskSecrets } from './mask-secrets.js';

const random = '0123456789abcdef0123456789abcdef';

it.each([
  [`GET /review/mrl_${random}/media`, 'GET /review/mrl_…/media'],
  [`<mrk_${random}@example.org>`, '<mrk_…@example.org>'],
  ['imaps://ana@example.org:p@ss@imap.example.org/INBOX', 'imaps://ana@example.org:…@imap.example.org/INBOX'],
  ['redis://:secret@redis:6379', 'redis://:…@redis:6379'],
  ['http://127.0.0.1:8080/posts/a@b', 'http://127.0.0.1:8080/posts/a@b'],
])('shows %s as %s', (text, masked) => {
  expect(maskSecrets(text)).toBe(masked);
});
