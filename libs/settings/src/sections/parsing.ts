import { setting, wholeNumber } from '../setting.js';

export const parsingSettings = {
  maxMailMegabytes: setting('MAILROLL_MAX_MAIL_MB', wholeNumber(1).default(150), 'The largest mail that is taken in'),
  maxTextMegabytes: setting(
    'MAILROLL_MAX_TEXT_MB',
    wholeNumber(1, 100).default(5),
    'The most text in the body of a mail',
  ),
  maxPhotos: setting('MAILROLL_MAX_PHOTOS', wholeNumber(1).default(100), 'The most photos and videos in a mail'),
  maxParts: setting('MAILROLL_MAX_PARTS', wholeNumber(1).default(1000), 'The most MIME parts in a mail'),
  maxDepth: setting(
    'MAILROLL_MAX_DEPTH',
    wholeNumber(1, 200).default(30),
    'How deeply the parts of a mail may be nested',
  ),
};
