import { Injectable } from '@nestjs/common';
import { type MailHeaders, peekInto, splitHead } from '#libs/mime';
import { Storage } from '#libs/storage';

@Injectable()
export class RawMails {
  constructor(private readonly storage: Storage) {}

  /** A stored mail's headers and the start of its body, without reading the rest. */
  async startOf(rawKey: string): Promise<{ headers: MailHeaders; start: string }> {
    const stream = await this.storage.read(rawKey);
    try {
      const { start, mail } = await peekInto(await splitHead(stream));
      return { headers: mail.headers, start };
    } finally {
      stream.destroy();
    }
  }
}
