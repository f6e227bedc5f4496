export * from './access-tokens.js';
export * from './consent.js';
export * from './failures.js';
export * from './oauth.module.js';
export * from './providers.js';
export { refreshTokens } from './token-endpoint.js';
