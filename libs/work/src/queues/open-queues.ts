import type { Settings } from '#libs/settings';
import { MemoryQueues } from './memory-queues.js';
import type { Queues } from './queues.js';

export async function openQueues({ redisUrl }: Pick<Settings, 'redisUrl'>): Promise<Queues> {
  if (!redisUrl) return new MemoryQueues();
  const { RedisQueues } = await import('./redis-queues.js');
  return new RedisQueues(redisUrl).connected();
}
