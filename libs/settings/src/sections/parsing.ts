import { setting, wholeNumber } from '../setting.js';

export const parsingSettings = {
  maxMailMegabytes: setting('MAILROLL_MAX_MAIL_MB', wholeNumber(1).default(150), 'The largest mail that is taken in'),
};
