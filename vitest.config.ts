import { configDefaults, defineConfig } from 'vitest/config';

const slow = '**/*.slow.test.ts';

export default defineConfig(({ mode }) => ({
  // Test files are outside tsconfig.json, which would otherwise say this.
  oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } },
  ssr: { resolve: { conditions: ['source'] } },
  test: {
    include: mode === 'slow' ? [slow] : ['{apps,libs,test}/**/*.test.ts'],
    exclude: mode === 'slow' ? configDefaults.exclude : [...configDefaults.exclude, slow],
    globalSetup: ['test/support/global-setup.ts'],
    setupFiles: ['test/support/seed.ts'],
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
}));
