import { expect, it } from 'vitest';
import { needs } from '#test/needs';
import { runChaos } from './run.js';
import { SAFEGUARDS } from './safeguards.js';

needs(
  'postgres',
  'redis',
  'dovecot',
  'postfix',
)('the chaos run', () => {
  it.each(Object.entries(SAFEGUARDS))(
    'fails without the safeguard “%s”',
    { timeout: 600_000 },
    async (without, { faults, caughtBy, kind = 'services', rounds = 3 }) => {
      const { found } = await runChaos({
        without,
        faults,
        kind,
        mails: 40,
        rounds,
        away: 4,
        claim: 3,
        patience: 10,
      });
      expect(Object.keys(found)).toContain(caughtBy);
    },
  );
});
