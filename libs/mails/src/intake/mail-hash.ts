import { createHash } from 'node:crypto';
import type { MailHeaders } from '#libs/mime';

const CR = 0x0d;
const LF = 0x0a;

/**
 * What makes two mails the same mail: sender, Message-ID, subject and body. Servers add headers, change line ends
 * and pad the end, so none of that counts. Stored hashes depend on this, so it never changes.
 */
export class MailHash {
  private readonly hash = createHash('sha256');
  /** Line ends that count only if more text follows. */
  private heldLineEnds = 0;
  private heldReturns = 0;

  constructor(headers: MailHeaders) {
    this.hash.update(JSON.stringify([headers.from?.address ?? '', headers.messageId ?? '', headers.subject]));
  }

  addBody(chunk: Buffer): void {
    let start = 0;
    for (; start < chunk.length && isLineEnd(chunk[start]); start++) this.hold(chunk[start]);
    let end = chunk.length;
    while (end > start && isLineEnd(chunk[end - 1])) end--;
    if (end === start) return;
    this.hash.update(Buffer.alloc(this.heldLineEnds + this.heldReturns, LF));
    this.heldLineEnds = this.heldReturns = 0;
    this.hash.update(withPlainLineEnds(chunk.subarray(start, end)));
    for (; end < chunk.length; end++) this.hold(chunk[end]);
  }

  digest(): string {
    return this.hash.digest('hex');
  }

  private hold(byte: number | undefined): void {
    if (byte === CR) this.heldReturns++;
    else [this.heldLineEnds, this.heldReturns] = [this.heldLineEnds + 1, 0];
  }
}

function isLineEnd(byte: number | undefined): boolean {
  return byte === CR || byte === LF;
}

/** Any CRs before an LF belong to it, and any other CR is a line end of its own. */
function withPlainLineEnds(text: Buffer): Buffer {
  if (!text.includes(CR)) return text;
  const plain = Buffer.allocUnsafe(text.length);
  let length = 0;
  let returns = 0;
  for (let index = 0; index < text.length; index++) {
    const byte = text[index] as number;
    if (byte === CR) {
      returns++;
      continue;
    }
    if (returns > 0) {
      if (byte !== LF) plain.fill(LF, length, (length += returns));
      returns = 0;
    }
    plain[length++] = byte;
  }
  return plain.subarray(0, length);
}
