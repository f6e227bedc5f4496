import { Targets } from './targets.repository.js';

export * from './export-pass.js';
export * from './target.js';
export * from './targets.repository.js';

export const targetProviders = [Targets];
