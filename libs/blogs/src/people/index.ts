export * from './addresses.js';
export * from './device.js';
export * from './device.repository.js';
export * from './language-resolver.js';
export * from './moderator.js';
export * from './moderator.repository.js';
export * from './sender.js';
export * from './sender.repository.js';
