export { automaticReason } from './automatic.js';
export { decodeText } from './charsets/decode-text.js';
export { type Address, MailHeaders } from './headers/mail-headers.js';
export type { Parameterised } from './headers/parameters.js';
export { parseHeaders } from './headers/parse-headers.js';
export { MAX_HEAD_BYTES, splitHead, type SplitMail } from './headers/split-head.js';
