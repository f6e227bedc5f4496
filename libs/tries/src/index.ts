export * from './tries.js';
