/** Decodes a part of a URL as people type it: a % that begins no escape stands for itself. */
export function unescape(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
