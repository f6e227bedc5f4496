/** In the order in which a mail passes through them. */
export const SERVICE_NAMES = [
  'fetcher',
  'parser',
  'image-processor',
  'notifier',
  'publisher',
  'web',
  'admin-api',
] as const;

export type ServiceName = (typeof SERVICE_NAMES)[number];
