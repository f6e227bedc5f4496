import type { Message } from './message.js';
import { inEnglish } from './translator.js';

/** An error that a person will read. Its `message` is English, for logs, and `reason` can be worded in any language. */
export class MessageError extends Error {
  constructor(
    readonly reason: Message,
    options?: ErrorOptions,
  ) {
    super(inEnglish(reason), options);
  }
}
