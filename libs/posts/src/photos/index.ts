export * from './photo.js';
export * from './photos.repository.js';
