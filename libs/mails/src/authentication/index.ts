export { authenticateMail, type Authentication, type MailToAuthenticate } from './authenticate-mail.js';
export type { TxtResolver } from './key-lookup.js';
