export * from './deliveries.repository.js';
export * from './delivery-line.js';
export * from './delivery-wants.js';
export * from './delivery.js';
export * from './outgoing-posts.js';
