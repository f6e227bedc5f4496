import type { Doctor } from '#libs/telemetry';

/** For the admin API, which loads the checks only once it is asked for them. */
export const lazyDoctor: Doctor = { examine: async (get) => (await import('./examine.js')).examine(get) };
