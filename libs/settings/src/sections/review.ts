import { orOff, setting, wholeNumber } from '../setting.js';

export const reviewSettings = {
  draftDays: setting(
    'MAILROLL_DRAFT_DAYS',
    orOff(wholeNumber(1, 36_500)).default(30),
    'How long a draft waits untouched for a decision before it expires, or off',
  ),
  wrongLinkLimit: setting(
    'MAILROLL_WRONG_LINK_LIMIT',
    orOff(wholeNumber(1)).default(20),
    'Unknown review links that one client may try in a minute, or off',
  ),
};
