import { expect, it } from 'vitest';
import { Vault } from '#libs/settings';
import { isExportPass, mintExportPass } from './export-pass.js';

it('opens one blog for twelve hours, and cannot be made to last longer', () => {
  const vault = new Vault({ secret: 'a secret that is long enough for the tests', oldSecrets: [] });
  const pass = mintExportPass(vault, 'one', 0);
  expect(isExportPass(vault, 'one', pass, 11 * 3_600_000)).toBe(true);
  expect(isExportPass(vault, 'one', pass, 13 * 3_600_000)).toBe(false);
  expect(isExportPass(vault, 'other', pass, 0)).toBe(false);
  expect(isExportPass(vault, 'one', pass.replace('mrx_', 'mrx_9'), 0)).toBe(false);
});
