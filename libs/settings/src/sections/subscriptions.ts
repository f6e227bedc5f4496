import { orOff, setting, wholeNumber, yesOrNo } from '../setting.js';

export const subscriptionSettings = {
  subscriptions: setting('MAILROLL_SUBSCRIPTIONS', yesOrNo.optional(), 'Whether blogs take new subscribers'),
  signupLimit: setting(
    'MAILROLL_SIGNUP_LIMIT',
    wholeNumber(1).default(200),
    'Confirmation mails a day that visitors can cause, over all blogs',
  ),
  digestHour: setting(
    'MAILROLL_DIGEST_HOUR',
    wholeNumber(0, 23).default(8),
    'The hour at which digests leave, on each blog’s clock',
  ),
  digestLimit: setting(
    'MAILROLL_DIGEST_LIMIT',
    orOff(wholeNumber(1)).default(null),
    'Digests an hour over all blogs, or off; past it they are delayed',
  ),
};
