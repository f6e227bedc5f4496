import type { Runtime } from '#libs/runtime';
import type { ServiceName } from '#libs/services';
import type { ReadinessChecks } from '#libs/telemetry';

/** These use Redis only to send wake-ups, and the sweepers find any work whose wake-up is lost. */
const WORK_WITHOUT_REDIS: readonly ServiceName[] = ['web', 'admin-api', 'fetcher'];

export function readinessChecks(
  services: readonly ServiceName[],
  { database, storage, queues }: Runtime,
): ReadinessChecks {
  const needsQueues = services.some((service) => !WORK_WITHOUT_REDIS.includes(service));
  return {
    database: () => database.check(),
    storage: () => storage.check(),
    ...(needsQueues && { queues: () => queues.check() }),
  };
}
