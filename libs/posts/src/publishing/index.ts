export * from './deliveries/index.js';
export * from './publication.js';
export * from './publishing.js';
export * from './slug.js';
