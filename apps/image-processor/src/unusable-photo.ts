/** The file's own fault, so trying again is no use. The message is for the author, and follows the file's name. */
export class UnusablePhoto extends Error {
  override readonly name = 'UnusablePhoto';
}

export function damaged(kind: string, cause?: unknown): UnusablePhoto {
  return new UnusablePhoto(`This ${kind} is damaged or incomplete, and cannot be read. Send it again.`, { cause });
}
