import { createHash } from 'node:crypto';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** `quick` takes half the time, for a tenth more bytes. */
const COMPRESSORS = {
  br: (body: Buffer, quick: boolean) =>
    brotliCompressSync(body, { params: { [constants.BROTLI_PARAM_QUALITY]: quick ? 2 : 4 } }),
  gzip: (body: Buffer, quick: boolean) => gzipSync(body, { level: quick ? 3 : 6 }),
};

type Encoding = keyof typeof COMPRESSORS;

/** A page, feed or sitemap that is ready to be sent, any number of times. */
export class RenderedDocument {
  readonly body: Buffer;
  private readonly etag: string;
  private readonly encoded: Partial<Record<Encoding, Buffer>> = {};
  private hasBeenSent = false;

  constructor(
    text: string,
    private readonly headers: Record<string, string>,
  ) {
    this.body = Buffer.from(text);
    this.etag = `W/"${createHash('sha256').update(this.body).digest('base64url').slice(0, 22)}"`;
  }

  withText(text: string): RenderedDocument {
    return new RenderedDocument(text, this.headers);
  }

  /** Compresses, so never use it where a secret stands beside what the request says: the size would leak it (BREACH). */
  send(reply: FastifyReply, cacheControl: string): void {
    reply.headers({ ...this.headers, etag: this.etag, 'cache-control': cacheControl, vary: 'Accept-Encoding' });
    if (matchesEtag(reply.request, this.etag)) return void reply.status(304).send();
    const encoding = acceptedEncoding(reply.request.headers['accept-encoding']);
    if (!encoding) return void reply.send(this.body);
    void reply.header('content-encoding', encoding).send(this.compressed(encoding));
  }

  /** For a page made for one visitor. It is neither compressed nor cached. */
  sendUncached(reply: FastifyReply, status = 200, cacheControl = 'no-store'): void {
    void reply
      .status(status)
      .headers({ ...this.headers, 'cache-control': cacheControl })
      .send(this.body);
  }

  /** Many pages have one reader in an edition, so only a second is worth the smaller form, which is then kept. */
  private compressed(encoding: Encoding): Buffer {
    if (this.hasBeenSent) return (this.encoded[encoding] ??= COMPRESSORS[encoding](this.body, false));
    this.hasBeenSent = true;
    return COMPRESSORS[encoding](this.body, true);
  }
}

function acceptedEncoding(header: string | string[] = ''): Encoding | undefined {
  const accepted = String(header).replace(/[\w*]+\s*;\s*q=0(\.0*)?(?![.\d])/g, '');
  return accepted.includes('br') ? 'br' : accepted.includes('gzip') ? 'gzip' : undefined;
}

/** Whether the client has this version already. Proxies that compress make a tag weak, which still counts. */
export function matchesEtag({ headers }: FastifyRequest, etag: string): boolean {
  const held = headers['if-none-match'];
  return held !== undefined && (held === '*' || held.includes(etag.replace(/^W\//, '')));
}
