export { htmlToText } from './html-to-text.js';
export { safeHref, splitAtLinks } from './links.js';
export { plainToHtml } from './plain-to-html.js';
export { sanitise } from './sanitise.js';
