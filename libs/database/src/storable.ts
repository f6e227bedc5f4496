import { type Message, type StoredMessage, storeMessage } from '#libs/i18n';
import { maskSecrets } from '#libs/telemetry';

/** Postgres takes no NUL, nor half a surrogate pair in JSON, which cutting a text short can leave. */
export function storable(text: string, maxLength = Infinity): string {
  return text.slice(0, maxLength).replace(/[\0\p{Cs}]/gu, '');
}

/** The same for every string in plain data. */
export function storableData<Data>(data: Data): Data {
  const clean = (_: string, value: unknown): unknown => (typeof value === 'string' ? storable(value) : value);
  return JSON.parse(JSON.stringify(data, clean)) as Data;
}

/** An error or a server's answer, which may quote anything, a secret included. */
export function storableMessage(message: Message | string, maxLength = 2000): StoredMessage {
  return storeMessage(message, (text) => storable(maskSecrets(storable(text)), maxLength));
}
