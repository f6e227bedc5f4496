export * from './service-names.js';
