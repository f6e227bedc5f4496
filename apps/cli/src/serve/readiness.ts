import type { ReadinessChecks } from '#libs/telemetry';
import type { Foundation } from '../runtime/foundation.js';
import type { ServiceName } from '../runtime/service-names.js';

/** These only send wake-ups, whose loss the sweepers make good. */
const WORK_WITHOUT_REDIS: readonly ServiceName[] = ['web', 'admin-api', 'fetcher'];

export function readinessOf(
  services: readonly ServiceName[],
  { database, storage, queues }: Foundation,
): ReadinessChecks {
  const needsQueues = services.some((service) => !WORK_WITHOUT_REDIS.includes(service));
  return {
    database: () => database.check(),
    storage: () => storage.check(),
    ...(needsQueues && { queues: () => queues.check() }),
  };
}
