import { ConflictError } from '#libs/database';
import { inEnglish, type Message } from '#libs/i18n';

export type RefusalKind = 'conflict' | 'invalid' | 'forbidden' | 'over-limit';

/** A change that a rule forbids. The dashboard words `reason`, and the API gives it in English. */
export class RefusalError extends ConflictError {
  constructor(
    readonly reason: Message,
    readonly kind: RefusalKind = 'conflict',
    /** The field to mend. */
    readonly field?: string,
  ) {
    super(inEnglish(reason));
  }
}
