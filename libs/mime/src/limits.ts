import { type Message, message } from '#libs/i18n';
import { UnreadableMailError } from './unreadable-mail-error.js';

/** Of the mail's own headers, and of those of each part. */
export const MAX_HEAD_BYTES = 512 * 1024;
/** Of all the headers in a mail, which stay in memory while it is read. */
const MAX_ALL_HEADS_BYTES = 4 * 2 ** 20;
/** A header takes this much memory however short it is. mailsplit counts in the same way. */
const MIN_FIELD_BYTES = 64;

export const HEAD_TOO_LONG = technicalLimit(`Its headers are longer than the limit of ${MAX_HEAD_BYTES / 1024} KB.`);

export interface MimeLimits {
  mailBytes: number;
  /** Of the body, without pictures embedded in it. Text is the one thing that is held in memory. */
  textBytes: number;
  parts: number;
  depth: number;
}

/** Counts what one mail has used, attached mails included, and refuses it the moment a limit is passed. */
export class LimitTracker {
  private parts = 0;
  private textBytes = 0;
  private headBytes = 0;

  constructor(private readonly limits: MimeLimits) {}

  async *measure(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const chunk of source) {
      checkMailSize((bytes += chunk.length), this.limits);
      yield chunk;
    }
  }

  /** The mail itself is at depth 0, and is no part. */
  addPart(depth: number): void {
    const { parts, depth: deepest } = this.limits;
    if (depth > deepest) {
      throwOverLimit(technicalLimit(`Its parts are nested past the depth limit of ${deepest}.`));
    }
    if (depth > 0 && ++this.parts > parts) {
      throwOverLimit(message('mailRefusal.tooManyParts', { limit: parts }));
    }
  }

  addHead(bytes: number, fields: number): void {
    if ((this.headBytes += Math.max(bytes, fields * MIN_FIELD_BYTES)) <= MAX_ALL_HEADS_BYTES) return;
    const limit = MAX_ALL_HEADS_BYTES / 2 ** 20;
    throwOverLimit(technicalLimit(`The headers of its parts are longer than the limit of ${limit} MB in all.`));
  }

  addText(bytes: number): void {
    if ((this.textBytes += bytes) <= this.limits.textBytes) return;
    throwOverLimit(textTooLong(this.limits));
  }
}

export function checkMailSize(bytes: number, { mailBytes }: Pick<MimeLimits, 'mailBytes'>): void {
  if (bytes > mailBytes) throwOverLimit(message('mailRefusal.tooLarge', { megabytes: mailBytes / 2 ** 20 }));
}

export function throwOverLimit(reason: Message): never {
  throw new UnreadableMailError('limit', reason);
}

export function textTooLong({ textBytes }: Pick<MimeLimits, 'textBytes'>): Message {
  return message('mailRefusal.textTooLong', { megabytes: textBytes / 2 ** 20 });
}

/** For a limit that no ordinary mail comes near. The detail is quoted, and stays English. */
export function technicalLimit(detail: string): Message {
  return message('mailRefusal.technicalLimit', { detail });
}
