import type { Service } from '#libs/runtime';
import type { ServiceName } from '#libs/services';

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
