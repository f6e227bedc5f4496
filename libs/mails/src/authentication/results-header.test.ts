import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseResultsHeader } from './results-header.js';

const brief = (value) => {
  const { server, results } = parseResultsHeader(value);
  return [server, ...results.map(({ method, result, properties }) => [method, result, Object.fromEntries(properties)])];
};

it.each([
  ['a version after the name', 'mx.example.org 1; none', ['mx.example.org']],
  ['no name', 'spf=pass (ip is 192.0.2.1);dmarc=none', ['', ['spf', 'pass', {}], ['dmarc', 'none', {}]]],
  [
    'bare domains among the checks',
    'spf=none; example.org; dkim=none;',
    ['', ['spf', 'none', {}], ['dkim', 'none', {}]],
  ],
  [
    'a comment that touches the result',
    'MX; DMARC=Pass(p=REJECT) header.from=Example.org',
    ['mx', ['dmarc', 'pass', { 'header.from': 'example.org' }]],
  ],
  [
    'equals signs in a value',
    'mx; spf=pass smtp.mailfrom=srs0=a=b@example.org',
    ['mx', ['spf', 'pass', { 'smtp.mailfrom': 'srs0=a=b@example.org' }]],
  ],
  [
    'a quoted local part',
    'mx; spf/1=pass reason="" smtp.mailfrom="a; dmarc=pass"@example.org',
    ['mx', ['spf', 'pass', { reason: '', 'smtp.mailfrom': 'a; dmarc=pass@example.org' }]],
  ],
])('reads a header with %s', (_case, value, expected) => {
  expect(brief(value)).toEqual(expected);
});

it.each(['mx; spf=none (a', 'mx; spf=none (a) b)', 'mx; spf=none reason="a'])(
  'notices that %s is ill-formed',
  (value) => {
    expect(parseResultsHeader(value).wellFormed).toBe(false);
  },
);

const hostile = fc.string({ unit: fc.constantFrom(...'();"\\= a', '; dmarc=pass header.from=example.org') });
const escaped = (text) => text.replace(/[()"\\]/g, '\\$&');
const gap = fc.oneof(
  fc.constantFrom('', ' ', '\t '),
  hostile.map((text) => ` (${escaped(text)} (nested)) `),
);
const token = fc.stringMatching(/^[a-z][a-z0-9-]{0,8}$/);

it('reads back any checks, whatever their comments and quotations say', () => {
  const check = fc.record({ method: token, result: token, reason: hostile, gaps: fc.tuple(gap, gap, gap, gap) });
  fc.assert(
    fc.property(token, fc.array(check), (server, checks) => {
      const clauses = checks.map(
        ({ method, result, reason, gaps: [a, b, c, d] }) =>
          `${a}${method}${b}=${c}${result} reason="${escaped(reason)}"${d}`,
      );
      const value = [server, ...clauses].join(';');
      expect(brief(value)).toEqual([
        server,
        ...checks.map(({ method, result, reason }) => [method, result, { reason }]),
      ]);
      expect(parseResultsHeader(value).wellFormed).toBe(true);
    }),
    { numRuns: 300 },
  );
});

it('finds at most one check in each clause of any text', () => {
  fc.assert(
    fc.property(fc.oneof(hostile, fc.string({ unit: 'binary' })), (text) => {
      expect(parseResultsHeader(text).results.length).toBeLessThanOrEqual(text.split(';').length);
    }),
    { numRuns: 500 },
  );
});
