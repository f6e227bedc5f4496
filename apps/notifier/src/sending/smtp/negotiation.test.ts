import fc from 'fast-check';
import { expect, it } from 'vitest';
import { chooseMechanisms } from './negotiation.js';

it.each([
  ['LOGIN PLAIN NTLM CRAM-MD5 DIGEST-MD5', 'DIGEST-MD5 PLAIN'],
  ['NTLM CRAM-MD5 LOGIN', 'CRAM-MD5 LOGIN'],
  ['GSSAPI NTLM LOGIN', 'NTLM LOGIN'],
  ['LOGIN PLAIN XOAUTH2', 'PLAIN'],
  ['NTLM CRAM-MD5', 'CRAM-MD5'],
  ['GSSAPI XOAUTH2', ''],
])('answers an offer of %s with "%s"', (offer, expected) => {
  expect(chooseMechanisms({ offered: offer.split(' '), encrypted: true }, {}).join(' ')).toBe(expected);
});

it('tries only what is offered, and a second mechanism only if it is plain, inside TLS and none was named', () => {
  const all = ['DIGEST-MD5', 'CRAM-MD5', 'NTLM', 'PLAIN', 'LOGIN', 'XOAUTH2'] as const;
  const maybe = fc.constantFrom(undefined, ...all);
  fc.assert(
    fc.property(fc.shuffledSubarray([...all]), fc.boolean(), maybe, maybe, (offered, encrypted, named, worked) => {
      const chosen = chooseMechanisms({ offered, encrypted }, { named, worked });
      expect(offered).toEqual(expect.arrayContaining(chosen));
      expect(encrypted && !named ? ['', 'PLAIN', 'LOGIN'] : ['']).toContain(chosen.slice(1).join());
    }),
    { numRuns: 500 },
  );
});
