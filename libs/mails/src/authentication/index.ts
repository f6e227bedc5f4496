export { authenticateMail, type Authentication, type MailToAuthenticate } from './authenticate-mail.js';
export { resolverAt, type TxtResolver } from './key-lookup.js';
