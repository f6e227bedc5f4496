export * from './address-secrets.js';
export * from './token-formats.js';
export * from './mask-in-pieces.js';
export * from './mask-inbox-secrets.js';
export * from './mask-raw-mail.js';
export { type ClientCounters, clientCountersOf } from './rate-limit/client-counters.js';
export { RateLimiter } from './rate-limit/rate-limiter.js';
