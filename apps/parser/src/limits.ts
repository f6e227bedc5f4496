import type { Settings } from '#libs/settings';
import type { Limits } from './draft.js';

const MEGABYTE = 2 ** 20;

export function limitsOf(settings: Settings): Limits {
  return {
    mailBytes: settings.maxMailMegabytes * MEGABYTE,
    textBytes: settings.maxTextMegabytes * MEGABYTE,
    photos: settings.maxPhotos,
    parts: settings.maxParts,
    depth: settings.maxDepth,
  };
}
