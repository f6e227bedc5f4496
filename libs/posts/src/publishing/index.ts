import { deliveryProviders } from './deliveries/index.js';
import { Publishing } from './publishing.js';

export * from './deliveries/index.js';
export * from './publication.js';
export * from './publishing.js';
export * from './slug.js';

export const publishingProviders = [Publishing, ...deliveryProviders];
