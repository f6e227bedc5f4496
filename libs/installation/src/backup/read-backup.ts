import type { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { extract } from 'tar-stream';
import { type BackupSummary, FORMAT, type Manifest, manifestSchema, summarySchema } from './format.js';

type Bytes = AsyncIterable<Uint8Array>;

export interface BackupReader {
  manifest?(manifest: Manifest): Promise<void>;
  table?(name: string, lines: Bytes): Promise<void>;
  blob?(key: string, bytes: Bytes, size: number): Promise<unknown>;
}

export class DamagedBackup extends Error {}

/** Hands each part to `reader`, and resolves only if the archive is whole. */
export async function readBackup(source: Readable, reader: BackupReader = {}): Promise<BackupSummary> {
  const archive = extract();
  let sourceError: Error | undefined;
  source.on('error', (error) => archive.destroy((sourceError = error))).pipe(archive);
  let manifest: Manifest | undefined;
  let summary: BackupSummary | undefined;
  let blobs = 0;
  try {
    for await (const entry of archive) {
      const [, table, key] = /^(?:tables\/(\w+)\.jsonl|blobs\/([0-9a-f]{32}))$/.exec(entry.header.name) ?? [];
      if (!manifest) {
        if (entry.header.name !== 'manifest.json') break;
        manifest = manifestSchema.parse(await json(entry));
        if (manifest.format > FORMAT)
          throw new DamagedBackup('This backup was made by a later Mailroll. Upgrade first.');
        await reader.manifest?.(manifest);
      } else if (entry.header.name === 'summary.json') {
        summary = summarySchema.parse(await json(entry));
      } else if (table) {
        await reader.table?.(table, entry);
      } else if (key) {
        await reader.blob?.(key, entry, entry.header.size ?? 0);
        blobs++;
      }
      entry.resume();
    }
  } catch (error) {
    if (sourceError || !/tar header|end of data|stream was destroyed/i.test((error as Error).message))
      throw sourceError ?? error;
  } finally {
    source.destroy();
  }
  if (!manifest) throw new DamagedBackup('This is no Mailroll backup. If it is compressed, unpack it first.');
  if (summary?.blobs !== blobs) throw new DamagedBackup('This backup is cut short or damaged.');
  return summary;
}
