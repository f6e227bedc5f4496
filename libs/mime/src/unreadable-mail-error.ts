import { type Message, MessageError } from '#libs/i18n';

export type UnreadableCause = 'no-mail' | 'encrypted' | 'limit' | 'empty';

/** The mail itself is at fault, so a retry will not help. The reason is written for its author. */
export class UnreadableMailError extends MessageError {
  constructor(
    readonly kind: UnreadableCause,
    reason: Message,
  ) {
    super(reason);
  }
}
