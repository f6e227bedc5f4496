export { authenticateMail, type Authentication } from './authenticate-mail.js';
export { resolverAt } from './key-lookup.js';
