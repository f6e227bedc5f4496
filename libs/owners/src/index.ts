export * from './blog.service.js';
export * from './handover.repository.js';
export * from './handover.service.js';
export * from './invitation.service.js';
export * from './owners.module.js';
export * from './work-origin.js';
export * from './attention.repository.js';
export * from './icons/icon.service.js';
