export * from './audit-entry.js';
export * from './audit-trail.js';
export * from './mail-allowance.js';
export * from './manager.js';
export * from './refusal-error.js';
export * from './single-line.js';
