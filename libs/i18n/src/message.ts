import type { MessageCode } from './catalogue.js';

/** An array is worded as a list. A time is its milliseconds, for `{when, date, long}`. */
export type MessageValue = string | number | boolean | Message | readonly (string | Message)[];

/** Something to say, before its reader's language is known. It is plain data, so a row can hold it. */
export interface Message {
  code: MessageCode;
  values?: Record<string, MessageValue>;
}

export function message(code: MessageCode, values?: Record<string, MessageValue>): Message {
  return values ? { code, values } : { code };
}
