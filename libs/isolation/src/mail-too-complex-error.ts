import { message } from '#libs/i18n';
import { UnreadableMailError } from '#libs/mime';

/** The mail broke the parser. `reason` is for its author, and `detail` for the log. */
export class MailTooComplexError extends UnreadableMailError {
  constructor(readonly detail: string) {
    super('limit', message('mailRefusal.tooComplex'));
  }
}
