export * from './listing.repository.js';
export * from './months.js';
export * from './post-preview.repository.js';
export * from './published-post.js';
export * from './published-post.repository.js';
export * from './search/search-index.repository.js';
export * from './search/search-indexer.js';
export * from './search/terms.js';
