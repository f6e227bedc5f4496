import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { SiteFiles } from '#libs/targets';

/** A new folder that leaves as a ZIP archive while it is written. Only the names of its files stay in memory. */
export class ZipFolder implements SiteFiles {
  readonly root = 'the archive';
  private readonly zip = new ZipFile();
  readonly output = this.zip.outputStream as Readable;
  private readonly pathsByFolder = new Map<string, string[]>();
  private readonly closed = new AbortController();

  constructor() {
    this.zip.on('error', (error: Error) => this.output.destroy(error));
    this.output.on('close', () => this.closed.abort());
  }

  /** Resolves once the output's reader has made room for the file, and rejects if that reader has gone. */
  async write(path: string, bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const content = Readable.from(bytes, { objectMode: false });
    // Photos do not shrink, but some unpackers refuse an uncompressed entry whose size comes after it.
    this.zip.addReadStream(content, path, { compressionLevel: 1 });
    await finished(content, { signal: this.closed.signal }).finally(() => content.destroy());
    const folder = posix.dirname(path);
    this.pathsByFolder.set(folder, [...(await this.list(folder)), path]);
  }

  end(): void {
    this.zip.end();
  }

  async has(path: string): Promise<boolean> {
    return (await this.list(posix.dirname(path))).includes(path);
  }

  async list(folder: string): Promise<string[]> {
    return this.pathsByFolder.get(folder) ?? [];
  }

  // Each post is written once, so it has no earlier page to read and no stale file to remove.

  async read(): Promise<undefined> {}

  async remove(): Promise<void> {}

  async removeIfEmpty(): Promise<void> {}
}
