/**
 * A regular expression, for JavaScript and Postgres alike, that finds these addresses with any `+suffix` in text or in
 * JSON, but not inside a longer address. Use it without regard to case.
 */
export function mentionPattern(addresses: string[]): string {
  const spellings = addresses.map((address) => {
    const at = address.lastIndexOf('@');
    return String.raw`${escaped(address.slice(0, at))}(?:\+[^\s@"\\<>]{0,64})?${escaped(address.slice(at))}`;
  });
  const start = String.raw`(?:(?<![a-z0-9_+-])(?<![a-z0-9_]['.])|(?<=\\[nrt]))`;
  return String.raw`${start}(?:${spellings.join('|')})(?![a-z0-9_-]|\.[a-z0-9])`;
}

/** A raw mail as it stands, and with each transfer encoding undone. */
export function readingsOf(raw: Buffer): string[] {
  const text = raw.toString('latin1');
  const unquoted = text
    .replace(/=\r?\n/g, '')
    .replace(/=([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return [raw, Buffer.from(unquoted, 'latin1'), ...base64Runs(text)].map(String);
}

function base64Runs(text: string): Buffer[] {
  const runs: string[][] = [[]];
  for (const line of text.split(/\r?\n/)) {
    if (line && !/[^\w+/=]/.test(line)) runs.at(-1)?.push(line);
    else if (runs.at(-1)?.length) runs.push([]);
  }
  return runs.map((lines) => Buffer.from(lines.join(''), 'base64'));
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, String.raw`\$&`);
}
