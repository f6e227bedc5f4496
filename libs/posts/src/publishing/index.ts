import { Publishing } from './publishing.js';

export * from './publication.js';
export * from './publishing.js';
export * from './slug.js';

export const publishingProviders = [Publishing];
