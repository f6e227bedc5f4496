import { Additions } from './additions.js';
import { Authenticating } from './authenticating.js';
import { Bounces } from './bounces.js';
import { Obeying } from './obeying.js';
import { RawMails } from './raw-mails.js';
import { Replies } from './replies.js';

export { Authenticating, Bounces, Replies };

export const replyProviders = [Additions, Authenticating, Bounces, Obeying, RawMails, Replies];
