export const LONGEST_CAPTION = 1000;
export const LONGEST_REASON = 1000;

export type Fields = ReadonlyMap<string, string>;

/** What was typed cannot be taken. The message is for whoever typed it. */
export class WrongField extends Error {}

/** Of a field that comes twice, the last counts. Control characters go, which Postgres would not take. */
export function readFields(body: unknown): Fields {
  const entries = typeof body === 'object' && body !== null ? Object.entries(body) : [];
  return new Map(
    entries.flatMap(([name, sent]) => {
      const value: unknown = Array.isArray(sent) ? sent.at(-1) : sent;
      return typeof value === 'string' ? [[name, clean(value)]] : [];
    }),
  );
}

export function clean(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .replace(/\p{Cs}/gu, '\ufffd');
}

export function oneLine(text: string): string {
  return text.replace(/[ \t\n]+/g, ' ').trim();
}

export function atMost(longest: number, text: string, what: string): string {
  if (text.length > longest) throw new WrongField(`${what} can have ${longest} characters at most.`);
  return text;
}
