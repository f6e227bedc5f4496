import { setting, wholeNumber } from '../setting.js';

/** Timers overflow at 24 days. */
const A_DAY = 86_400;

export const PHOTO_DEFAULTS = {
  photoSize: 2048,
  photoQuality: 82,
  maxMegapixels: 250,
  maxFrames: 1000,
  maxVideoSeconds: 600,
  decodeSeconds: 120,
  transcodeSeconds: 3600,
  decodeMegabytes: 2048,
};

export const photoSettings = {
  photoSize: setting(
    'MAILROLL_PHOTO_SIZE',
    wholeNumber(640, 8192).default(PHOTO_DEFAULTS.photoSize),
    'About how many pixels the long edge of the largest rendition has',
  ),
  photoQuality: setting(
    'MAILROLL_PHOTO_QUALITY',
    wholeNumber(30, 100).default(PHOTO_DEFAULTS.photoQuality),
    'The JPEG and WebP quality',
  ),
  maxMegapixels: setting(
    'MAILROLL_MAX_MEGAPIXELS',
    wholeNumber(1, 1000).default(PHOTO_DEFAULTS.maxMegapixels),
    'The largest photo, or all the frames of an animation together',
  ),
  maxFrames: setting(
    'MAILROLL_MAX_FRAMES',
    wholeNumber(1).default(PHOTO_DEFAULTS.maxFrames),
    'The most frames in an animation',
  ),
  maxVideoSeconds: setting(
    'MAILROLL_MAX_VIDEO_SECONDS',
    wholeNumber(1, A_DAY).default(PHOTO_DEFAULTS.maxVideoSeconds),
    'The longest video',
  ),
  decodeSeconds: setting(
    'MAILROLL_DECODE_SECONDS',
    wholeNumber(1, A_DAY).default(PHOTO_DEFAULTS.decodeSeconds),
    'The time that one photo may take',
  ),
  transcodeSeconds: setting(
    'MAILROLL_TRANSCODE_SECONDS',
    wholeNumber(1, A_DAY).default(PHOTO_DEFAULTS.transcodeSeconds),
    'The time that one video may take',
  ),
  decodeMegabytes: setting(
    'MAILROLL_DECODE_MB',
    wholeNumber(256).default(PHOTO_DEFAULTS.decodeMegabytes),
    'The memory that one photo or video may take',
  ),
  decoders: setting('MAILROLL_DECODERS', wholeNumber(1, 256).optional(), 'Photos worked on at once'),
};
