export * from './catalogue.js';
export * from './message.js';
export * from './message-error.js';
export * from './stored-message.js';
export * from './translator.js';
