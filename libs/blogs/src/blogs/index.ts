export * from './blog.js';
export * from './blogs.repository.js';
export * from './urls.js';
