import { builtUrl, PooledProcess } from '#libs/processes';

const MAX_SECONDS = 30;
const MAX_MEGABYTES = 250;
const INHERITED = /^(PATH|SYSTEMROOT|TMPDIR|TEMP|TMP|(DY)?LD_\w+)$/i;

export interface IconTask {
  picture: Buffer;
  memoryMegabytes: number;
}

export type IconReply = 'ready' | { icon: Buffer | null };

/** Makes one icon, and ends. */
export class IconProcess extends PooledProcess<IconReply> {
  constructor() {
    super(new URL('icon-main.js', builtUrl(import.meta.url)), { execArgv: [], inherited: INHERITED });
  }

  /** A square PNG with no metadata. Null if the picture cannot be read, or not within the limits. */
  async make(picture: Buffer): Promise<Buffer | null> {
    const timer = setTimeout(() => this.kill(), MAX_SECONDS * 1000);
    try {
      if ((await this.next()) !== 'ready') {
        throw new Error(`The process that makes icons could not start (${await this.ended}). ${this.stderr}`.trim());
      }
      this.send({ picture, memoryMegabytes: MAX_MEGABYTES } satisfies IconTask);
      const reply = await this.next();
      return reply && reply !== 'ready' ? reply.icon : null;
    } finally {
      clearTimeout(timer);
      this.kill();
    }
  }

  private next(): Promise<IconReply | null> {
    return new Promise((resolve) => (this.listener = resolve));
  }
}
