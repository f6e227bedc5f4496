export * from './assets.js';
export * from './layout.js';
export * from './post-article.js';
