import { expect, it } from 'vitest';
import { codeWithout, SAFEGUARDS } from './safeguards.js';

it.each(Object.entries(SAFEGUARDS))('finds the safeguard “%s” in today’s code, to remove it', (_name, safeguard) => {
  expect(codeWithout(safeguard)).not.toContain(safeguard.text);
});
