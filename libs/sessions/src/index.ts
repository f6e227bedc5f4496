export * from './membership.repository.js';
export * from './roles.js';
export * from './session.js';
export * from './session.repository.js';
export * from './sessions.module.js';
