import { orOff, setting, wholeNumber } from '../setting.js';

export const noticeSettings = {
  senderLimit: setting(
    'MAILROLL_SENDER_LIMIT',
    orOff(wholeNumber(1)).default(60),
    'Review notices an hour for one sender, or off; past it they are delayed',
  ),
  linkDays: setting('MAILROLL_LINK_DAYS', wholeNumber(1).default(14), 'How long a review link works'),
};
