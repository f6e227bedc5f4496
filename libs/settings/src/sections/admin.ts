import { orOff, setting, wholeNumber } from '../setting.js';

export const adminSettings = {
  wrongTokenLimit: setting(
    'MAILROLL_WRONG_TOKEN_LIMIT',
    orOff(wholeNumber(1)).default(20),
    'Wrong admin tokens that one client may send in a minute before it gets 429, or off',
  ),
  consoleHours: setting(
    'MAILROLL_CONSOLE_HOURS',
    wholeNumber(1, 8760).default(168),
    'How long a browser stays signed in to the console',
  ),
};
