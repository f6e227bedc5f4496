import type { DynamicModule, INestApplicationContext } from '@nestjs/common';
import type { Settings } from '#libs/settings';
import type { ServiceName } from './service-names.js';

/** What each app exports. Closing what `start` returns lets the work in hand finish. */
export interface Service {
  start(foundation: DynamicModule, settings: Settings): Promise<INestApplicationContext>;
}

const SERVICES: Record<ServiceName, () => Promise<Service>> = {
  fetcher: () => import('#apps/fetcher'),
  parser: () => import('#apps/parser'),
  'image-processor': () => import('#apps/image-processor'),
  notifier: () => import('#apps/notifier'),
  publisher: () => import('#apps/publisher'),
  web: () => import('#apps/web'),
  'admin-api': () => import('#apps/admin-api'),
};

export function loadService(name: ServiceName): Promise<Service> {
  return SERVICES[name]();
}
