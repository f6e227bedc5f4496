import { setting, wholeNumber } from '../setting.js';

/** Timers overflow at 24 days. */
const A_DAY = 86_400;

export const photoSettings = {
  photoSize: setting(
    'MAILROLL_PHOTO_SIZE',
    wholeNumber(640, 8192).default(2048),
    'About how many pixels the long edge of the largest rendition has',
  ),
  photoQuality: setting('MAILROLL_PHOTO_QUALITY', wholeNumber(30, 100).default(82), 'The JPEG and WebP quality'),
  maxMegapixels: setting(
    'MAILROLL_MAX_MEGAPIXELS',
    wholeNumber(1, 1000).default(250),
    'The largest photo, or all the frames of an animation together',
  ),
  maxFrames: setting('MAILROLL_MAX_FRAMES', wholeNumber(1).default(1000), 'The most frames in an animation'),
  maxVideoSeconds: setting('MAILROLL_MAX_VIDEO_SECONDS', wholeNumber(1, A_DAY).default(600), 'The longest video'),
  decodeSeconds: setting(
    'MAILROLL_DECODE_SECONDS',
    wholeNumber(1, A_DAY).default(120),
    'The time that one photo may take',
  ),
  transcodeSeconds: setting(
    'MAILROLL_TRANSCODE_SECONDS',
    wholeNumber(1, A_DAY).default(3600),
    'The time that one video may take',
  ),
  decodeMegabytes: setting(
    'MAILROLL_DECODE_MB',
    wholeNumber(256).default(2048),
    'The memory that one photo or video may take',
  ),
  decoders: setting('MAILROLL_DECODERS', wholeNumber(1, 256).optional(), 'Photos worked on at once'),
};
