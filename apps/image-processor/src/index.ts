export { DecoderPool } from './decoders/decoder-pool.js';
export { discard, type FreshRendition, type Rendered, type RenderOptions } from './renditions/rendered.js';
export { UnusablePhoto } from './unusable-photo.js';
