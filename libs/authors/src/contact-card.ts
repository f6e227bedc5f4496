/** Of at most four bytes each, so that a line stays within the 75 that RFC 2425 allows. */
const CHARACTERS_IN_LINE = /.{1,18}/gu;

/** A vCard 3.0, which is the version that both iOS and Android take. */
export function contactCard({ name, address, url }: { name: string; address: string; url: string }): string {
  const lines = [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `N:;${escaped(name)};;;`,
    `FN:${escaped(name)}`,
    `EMAIL;TYPE=INTERNET:${escaped(address)}`,
    `URL:${url}`,
    'END:VCARD',
  ];
  return lines.map((line) => `${folded(line)}\r\n`).join('');
}

function escaped(text: string): string {
  return text.replace(/[\\,;]/g, '\\$&').replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

function folded(line: string): string {
  return Buffer.byteLength(line) <= 75 ? line : (line.match(CHARACTERS_IN_LINE) ?? []).join('\r\n ');
}
