import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { guardedLookup } from './guarded-lookup.js';
import { isPublicAddress, mayConnect, refusalOfUrl } from './private-hosts.js';

// These are only strings: nothing here opens a connection or asks DNS.
describe('the guard against private addresses', () => {
  it.each(
    `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.0.9 169.254.0.7 172.16.0.1 172.31.255.255 192.0.0.8 192.168.1.1
     198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 ::ffff:10.0.0.1 ::ffff:7f00:1 ::a00:1 64:ff9b::a00:1 64:ff9b:1::1
     2002:a00:1:: 2001::1 fc00::1 fd12::1 fe80::1 fe80::1%eth0 fec0::1 ff02::1 nonsense`.split(/\s+/),
  )('takes %s for private', (address) => expect(isPublicAddress(address)).toBe(false));

  it.each([
    '93.184.215.14',
    '172.32.0.1',
    '100.128.0.1',
    '2606:2800:21f::1',
    '::ffff:93.184.215.14',
    '64:ff9b::5db8:d70e',
  ])('takes %s for public', (address) => expect(isPublicAddress(address)).toBe(true));

  it('judges an IPv4 address alike in its IPv6 forms', () => {
    fc.assert(
      fc.property(fc.ipV4(), (address) => {
        expect(isPublicAddress(`::ffff:${address}`)).toBe(isPublicAddress(address));
        expect(isPublicAddress(`64:ff9b::${address}`)).toBe(isPublicAddress(address));
      }),
    );
  });

  it.each(['2130706433', '0x7f.1', '0177.0.0.1', '127.1', '[::ffff:127.0.0.1]', 'LOCALHOST', 'example.org@10.0.0.1'])(
    'sees through the spelling %s',
    (host) => expect(refusalOfUrl(new URL(`https://${host}/`), [])).toMatch(/MAILROLL_TARGET_PRIVATE_HOSTS/),
  );

  it('lets through what the operator allows, and nothing beside it', () => {
    const allowed = ['Blog.lan', '10.1.0.0/16', 'fd00::5'];
    expect(mayConnect('blog.lan', '192.168.0.2', allowed)).toBe(true);
    expect(mayConnect('a.example.org', '::ffff:10.1.9.9', allowed)).toBe(true);
    expect(mayConnect('a.example.org', 'fd00:0::5', allowed)).toBe(true);
    expect(mayConnect('other.blog.lan', '192.168.0.2', allowed)).toBe(false);
    expect(mayConnect('a.example.org', '10.2.0.1', allowed)).toBe(false);
    expect(mayConnect('a.example.org', 'fd00::6', allowed)).toBe(false);
    expect(mayConnect('a.example.org', '10.2.0.1', ['all'])).toBe(true);
  });

  it('hands a socket only those addresses of a name that pass', async () => {
    const look = (...addresses: string[]) =>
      new Promise((resolve, reject) => {
        const lookup = guardedLookup([], async () => addresses.map((address) => ({ address, family: 4 })));
        lookup('blog.example.org', { all: true }, (error, found) => (error ? reject(error) : resolve(found)));
      });
    expect(await look('10.0.0.1', '93.184.215.14')).toEqual([{ address: '93.184.215.14', family: 4 }]);
    await expect(look('10.0.0.1')).rejects.toThrow('blog.example.org is at a private address');
  });
});
