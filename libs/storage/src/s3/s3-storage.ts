import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { S3Place } from '#libs/settings';
import { type BlobSource, type ByteRange, isBlobKey, type ListedBlob, MissingBlob, Storage } from '../storage.js';
import { elementOf, elementsOf, outage, S3Client, type S3Credentials } from './s3-client.js';
import { upload } from './upload.js';

/** An object for each blob, so that processes share no volume. */
export class S3Storage extends Storage {
  private readonly client: S3Client;

  constructor(place: S3Place, credentials: S3Credentials) {
    super();
    this.client = new S3Client(place, credentials);
  }

  async write(key: string, source: BlobSource): Promise<number> {
    return upload(this.client, checked(key), source);
  }

  async read(key: string, range?: ByteRange): Promise<Readable> {
    // No deadline of ours, since a slow reader sets the pace. `fetch` gives up on a server that is silent.
    const done = new AbortController();
    const headers = range && { range: `bytes=${range.start}-${range.end}` };
    const response = await this.client.request('GET', { key: checked(key), headers, signal: done.signal });
    return Readable.from(chunksOf(response), { objectMode: false }).once('close', () => done.abort());
  }

  async withFile<T>(key: string, use: (path: string) => Promise<T>): Promise<T> {
    const folder = await mkdtemp(join(tmpdir(), 'mailroll-')).catch(outage);
    try {
      await writeFile(join(folder, 'blob'), await this.read(key)).catch(outage);
      return await use(join(folder, 'blob'));
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async remove(key: string): Promise<void> {
    await this.client.ask('DELETE', { key: checked(key) });
  }

  async *list(): AsyncIterable<ListedBlob> {
    const { prefix } = this.client.place;
    let next: string | undefined;
    do {
      const query = { 'list-type': '2', prefix, delimiter: '/', ...(next && { 'continuation-token': next }) };
      const { xml } = await this.client.ask('GET', { query });
      for (const object of elementsOf(xml, 'Contents')) {
        const key = elementOf(object, 'Key')?.slice(prefix.length) ?? '';
        const storedAt = new Date(elementOf(object, 'LastModified') ?? Date.now());
        if (isBlobKey(key)) yield { key, bytes: Number(elementOf(object, 'Size')), storedAt };
      }
      next = elementOf(xml, 'NextContinuationToken');
    } while (next);
  }

  async check(): Promise<void> {
    await this.client.ask('GET', { query: { 'list-type': '2', prefix: this.client.place.prefix, 'max-keys': '1' } });
  }
}

function checked(key: string): string {
  if (!isBlobKey(key)) throw new MissingBlob(key);
  return key;
}

async function* chunksOf({ body }: Response): AsyncIterable<Buffer> {
  try {
    for await (const { buffer, byteOffset, length } of (body ?? []) as AsyncIterable<Uint8Array>) {
      yield Buffer.from(buffer, byteOffset, length);
    }
  } catch (error) {
    outage(error);
  }
}
