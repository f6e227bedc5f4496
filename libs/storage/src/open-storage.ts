import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Settings } from '#libs/settings';
import { DiskStorage } from './disk-storage.js';
import type { Storage } from './storage.js';

export function openStorage(settings: Settings): Storage {
  return new DiskStorage(settings.storageUrl ? fileURLToPath(settings.storageUrl) : join(settings.dataDir, 'blobs'));
}
