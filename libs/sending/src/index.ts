export { composeMail, encodePicture } from './compose.js';
export type { EncodedAttachment, OutgoingMail, OutgoingAttachment } from './compose.js';
export { SendDeferral, SendFailure } from './failure.js';
export { openTransport } from './open-transport.js';
export type { Envelope, Transport } from './transport.js';
