export type { Variables } from './env-file.js';
export * from './hosts.js';
export * from './load-settings.js';
export { addressOrDomain, mailAddress, type Setting } from './setting.js';
export * from './settings.js';
export * from './vault.js';
