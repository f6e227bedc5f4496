import { Targets } from './targets.repository.js';

export * from './target.js';
export * from './targets.repository.js';

export const targetProviders = [Targets];
