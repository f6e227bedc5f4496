import { availableParallelism } from 'node:os';
import { expect, it } from 'vitest';
import { poolSize, readCapacity } from './capacity.js';

const capacityWith = (files: Record<string, string>) => readCapacity((path) => files[path] ?? '');

it.each([
  [8, 16_384, 8],
  [8, 1024, 2],
  [1.5, 4096, 2],
  [0.25, 256, 1],
])('with %d cores and %i MB, runs %i decoders', (cores, megabytes, size) => {
  expect(poolSize({ cores, megabytes })).toBe(size);
});

it('reads the tightest limits of a control group and those above it', () => {
  const files = {
    '/proc/self/cgroup': '0::/pods/one\n',
    '/sys/fs/cgroup/pods/cpu.max': '50000 100000\n',
    '/sys/fs/cgroup/pods/memory.max': 'max\n',
    '/sys/fs/cgroup/pods/one/cpu.max': 'max 100000\n',
    '/sys/fs/cgroup/pods/one/memory.max': '536870912\n',
  };
  expect(capacityWith(files)).toEqual({ cores: 0.5, megabytes: 512 });
});

it('reads version 1 of control groups, where -1 is no limit', () => {
  const files = (quota: string) => ({
    '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': quota,
    '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
    '/sys/fs/cgroup/memory/memory.limit_in_bytes': '268435456\n',
  });
  expect(capacityWith(files('25000\n'))).toEqual({ cores: 0.25, megabytes: 256 });
  expect(capacityWith(files('-1\n')).cores).toBe(availableParallelism());
});
