import { SERVICE_NAMES } from '#libs/services';
import { SETTINGS } from './settings.js';

const SERVICES: string[] = [...SERVICE_NAMES];
const WITH_KEY = ['migrate', ...SERVICES.filter((service) => service !== 'image-processor')];
const WITH_OAUTH = ['fetcher', 'notifier', 'admin-api'];

/**
 * Each setting that can hold a secret, and who reads it: a service, or `migrate`. The admin API has nearly all, since
 * `doctor` runs there. The manifests, Compose and the tests' own installations give each service these and no others.
 */
export const SECRET_READERS = {
  databaseUrl: ['migrate', ...SERVICES],
  redisUrl: SERVICES,
  storageUrl: SERVICES,
  s3AccessKey: SERVICES,
  s3SecretKey: SERVICES,
  s3SessionToken: SERVICES,
  secret: WITH_KEY,
  oldSecrets: WITH_KEY,
  adminToken: ['admin-api'],
  smtpUrl: ['notifier', 'admin-api'],
  dkimKey: ['notifier', 'admin-api'],
  googleClientSecret: WITH_OAUTH,
  microsoftClientSecret: WITH_OAUTH,
  oauthRefreshToken: ['migrate', 'notifier', 'admin-api'],
  mailboxUrl: ['migrate', 'admin-api'],
  inboxKey: ['fetcher'],
} satisfies Partial<Record<keyof typeof SETTINGS, string[]>>;

/** The names of the secrets that this service has no use for. */
export function secretsKeptFrom(service: string): string[] {
  const keys = Object.keys(SECRET_READERS) as (keyof typeof SECRET_READERS)[];
  return keys.filter((key) => !SECRET_READERS[key].includes(service)).map((key) => SETTINGS[key].name);
}
