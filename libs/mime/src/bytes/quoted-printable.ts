/** Quoted-printable, given as one character a byte. A stray `=` stays as it is. */
export function unquote(text: string): Buffer {
  const decoded = text.replace(/=([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(decoded, 'latin1');
}
