/** A mail client may have wrapped it. This is matched in JSON and in HTML. */
const LINE_WRAP = String.raw`(?:\\[rn]|[\s>\u00ad\u200b-\u200d]|&gt;|</?[a-z]{1,10} ?/?>){0,8}`;
const INBOX_SECRET = new RegExp(`(post-)(?:${LINE_WRAP}[0-9a-f]){32}`, 'gi');

/** A subject, a draft or an error may quote the secret address, with which a reader could post. */
export function maskInboxSecrets(text: string): string {
  return text.replace(INBOX_SECRET, `$1${'x'.repeat(32)}`);
}
