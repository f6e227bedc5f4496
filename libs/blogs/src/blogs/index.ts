export * from './blog.js';
export * from './blog.repository.js';
export * from './export-pass.js';
export * from './password.js';
export * from './reader-keys.js';
export * from './urls.js';
export * from './blog-settings.js';
export * from './owner.js';
