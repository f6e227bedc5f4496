import { expect, it } from 'vitest';
import { returnPath } from './return-path.js';

it('keeps a page and its filters, and drops what was said there', () => {
  expect(returnPath('https://admin.example.org/console/traces?q=a%40b&said=old')).toBe('/console/traces?q=a%40b');
  expect(returnPath('/console/parked?said=old', 'new')).toBe('/console/parked?said=new');
});

it.each([undefined, '', '//example.org', 'http://[', '/console/sign-out', '/console/parked/1/retry', '/api/docs'])(
  'leads from %s to the first page',
  (url) => expect(returnPath(url)).toBe('/console'),
);
