import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { needs } from '#test/needs';
import { startRedis } from '#test/redis';
import { openQueues } from './open-queues.js';

const row = (id, priority = 0, attempts = 0) => ({ id, priority, attempts });

/** A consumer of one job at a time, which holds on to the job `first` until it is released. */
async function consuming(redisUrl) {
  const queues = await openQueues({ redisUrl });
  const [started, ended] = [[], []];
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const consumer = queues.consume('mail', 1, async (id) => {
    started.push(id);
    if (id === 'first') await released;
    ended.push(id);
  });
  onTestFinished(async () => {
    release();
    await consumer.close();
    await queues.close();
  });
  return { queues, consumer, started, ended, release };
}

function behavesAsQueues(redisUrl) {
  it('run the lowest priority first, and each attempt of a row once', async () => {
    const { queues, started, release } = await consuming(redisUrl());
    queues.wake('mail', [row('first')]);
    await expect.poll(() => started).toEqual(['first']);
    queues.wake('mail', [row('flood', 900), row('flood', 900), row('second', 1), row('single'), row('last', 1000)]);
    await new Promise((resolve) => setImmediate(resolve)).then(() => queues.check());
    release();
    await expect.poll(() => started).toEqual(['first', 'single', 'second', 'flood', 'last']);
  });

  it('close only when the job in hand is done', async () => {
    const { queues, consumer, started, ended, release } = await consuming(redisUrl());
    queues.wake('mail', [row('first')]);
    await expect.poll(() => started).toEqual(['first']);
    setTimeout(release, 1500);
    await consumer.close();
    expect(ended).toEqual(['first']);
  });
}

describe('queues in memory', () => behavesAsQueues(() => undefined));

needs('redis')('queues in Redis', () => {
  let redis;
  beforeAll(async () => (redis = await startRedis()));
  afterAll(() => redis.destroy());

  behavesAsQueues(() => redis.url);

  it('work again by themselves after being made while Redis was away', async () => {
    await redis.stop();
    const { queues, ended } = await consuming(redis.url);
    queues.wake('mail', [row('lost')]);
    await expect(queues.check()).rejects.toThrow('Redis cannot be reached');
    await redis.start();
    await expect.poll(() => (queues.wake('mail', [row('swept')]), ended)).toContain('swept');
  });

  it('close while Redis is away', async () => {
    const { consumer } = await consuming(redis.url);
    await redis.stop();
    await expect(consumer.close()).resolves.toBeUndefined();
  });
});
