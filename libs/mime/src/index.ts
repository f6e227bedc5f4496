export { automaticReason } from './automatic.js';
export { decodeText } from './charsets/decode-text.js';
export { MailHeaders } from './headers/mail-headers.js';
export { parseHeaders } from './headers/parse-headers.js';
export { peekInto } from './headers/peek-into.js';
export { joined, MAX_HEAD_BYTES, splitHead, type SplitMail } from './headers/split-head.js';
export { parseMailDate } from './headers/date.js';
export type { Size } from './content/picture.js';
export { checkMailSize, type MimeLimits, refuse } from './limits.js';
export {
  type Content,
  type FilePart,
  type GroupPart,
  type MimePart,
  partsOf,
  type TextPart,
} from './parts/mime-part.js';
export { readMime } from './read-mime.js';
export { UnreadableMail } from './unreadable-mail.js';
