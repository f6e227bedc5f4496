export * from './blocks-to-html.js';
export * from './blocks.js';
export * from './html.js';
export * from './local-time.js';
export * from './markdown/index.js';
export * from './media.js';
export * from './pictures.js';
export * from './text/index.js';
