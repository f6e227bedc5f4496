export * from './target.js';
export * from './targets.repository.js';
