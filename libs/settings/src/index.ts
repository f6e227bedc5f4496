export type { Variables } from './env-file.js';
export * from './hosts.js';
export * from './load-settings.js';
export * from './mailbox-url.js';
export { addressOrDomain, mailAddress } from './setting.js';
export * from './settings.js';
export * from './smtp-url.js';
export { type S3Place, s3PlaceOf } from './storage-url.js';
export * from './vault.js';
