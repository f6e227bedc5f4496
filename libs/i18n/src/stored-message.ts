import { isMessageCode, type MessageCode } from './catalogue.js';
import { type Message, message, type MessageValue } from './message.js';
import { inEnglish } from './translator.js';

/**
 * A message as a column holds it: a mark, its English words, the mark again, and its code and values as JSON. The
 * words serve the API, and any release that does not know the code. Text without the marks is shown as it is.
 */
export type StoredMessage = string;

/** The invisible separator. */
const MARK = '\u2063';
const STORED = /^\u2063([^\u2063]*)\u2063(\{.*\})$/s;

const MAX_VALUE_LENGTH = 1000;
const MAX_LIST_ITEMS = 30;

type Clean = (text: string) => string;

/** Text is stored so that it cannot be read as a code. `clean` is applied to it, or to each text among the values. */
export function storeMessage(what: Message | string, clean: Clean = (text) => text): StoredMessage {
  if (typeof what === 'string') return clean(what.replaceAll(MARK, ''));
  const kept = bounded(what, clean);
  const english = kept.code === 'reason.withDetail' ? String(kept.values?.detail) : inEnglish(kept);
  return `${MARK}${english}${MARK}${JSON.stringify(kept)}`;
}

/** Gives a message that can always be worded: `t(readMessage(photo.lastError))`. */
export function readMessage(stored: StoredMessage): Message {
  const [, english = stored, json] = STORED.exec(stored) ?? [];
  return (json && parseKnown(json)) || verbatim(english);
}

/** The English words of a stored message, for the API, logs and commands. */
export function storedEnglish<Stored extends StoredMessage | null | undefined>(stored: Stored): Stored {
  return (stored && (STORED.exec(stored)?.[1] ?? stored)) as Stored;
}

/** Words that have no code, such as a server's. */
export function verbatim(text: string): Message {
  return message('reason.verbatim', { text });
}

/** A plain cause for a blog's owner, and the operator's own account of it, which is all that the API shows. */
export function withDetail(cause: MessageCode, detail: string): Message {
  return message('reason.withDetail', { cause: message(cause), detail });
}

/** One sentence after another. */
export function joinMessages(first: Message, ...rest: Message[]): Message {
  return rest.reduce((joined, second) => message('reason.twoSentences', { first: joined, second }), first);
}

/** The code of the first of any joined sentences. Two reasons are the same if this is. */
export function leadingCode({ code, values }: Message): MessageCode {
  return code === 'reason.twoSentences' ? leadingCode(values?.first as Message) : code;
}

/** What every stored message with this code holds, and no other text of ours does, for a search in SQL. */
export function storedCode(code: MessageCode): string {
  return `${MARK}{"code":"${code}"`;
}

/** A later release may have written a code that is unknown here, or other values for a known one. */
function parseKnown(json: string): Message | null {
  try {
    const parsed = JSON.parse(json) as Message;
    if (!isMessageCode(parsed.code)) return null;
    inEnglish(parsed);
    return parsed;
  } catch {
    return null;
  }
}

function bounded({ code, values }: Message, clean: Clean): Message {
  const text = (value: string): string =>
    clean(value.replaceAll(MARK, ''))
      .slice(0, MAX_VALUE_LENGTH)
      .replace(/[\0\p{Cs}]/gu, '');
  const item = (value: string | Message): string | Message =>
    typeof value === 'string' ? text(value) : bounded(value, clean);
  const bound = (value: MessageValue): MessageValue => {
    if (typeof value === 'number' || typeof value === 'boolean') return value;
    return typeof value === 'string' || 'code' in value ? item(value) : value.slice(0, MAX_LIST_ITEMS).map(item);
  };
  return message(code, values && Object.fromEntries(Object.entries(values).map(([name, one]) => [name, bound(one)])));
}
