import { Listings } from './listings.repository.js';
import { PublishedPosts } from './published-posts.repository.js';

export * from './listings.repository.js';
export * from './months.js';
export * from './published-post.js';
export * from './published-posts.repository.js';

export const readingProviders = [Listings, PublishedPosts];
