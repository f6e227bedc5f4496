export * from './blobs.js';
export * from './blogs.module.js';
export * from './blogs/index.js';
export * from './people/index.js';
export * from './management/index.js';
