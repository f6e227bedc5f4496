import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';

// A backup is a tar file of these, in this order:
//   manifest.json      what made it
//   tables/NAME.jsonl  a row a line, all from one instant
//   blobs/KEY          each blob that those rows name
//   summary.json       last, so that a file that was cut short is known

export const FORMAT = 1;

export const manifestSchema = z.object({
  format: z.int(),
  madeAt: z.iso.datetime(),
  migrations: z.array(z.string()),
});

export const summarySchema = z.object({
  rows: z.record(z.string(), z.int()),
  blobs: z.int(),
  /** Keys that rows name and storage did not have. */
  missing: z.array(z.string()),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type BackupSummary = z.infer<typeof summarySchema>;

/** Rows wait here, so that no transaction waits for the other end of the archive. */
export async function withSpool<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'mailroll-'));
  return use(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

/** Only a line feed ends a line: JSON leaves other separators as they are, and `readline` would split there. */
export async function* batchesOfLines(path: string): AsyncIterable<string[]> {
  let rest = '';
  for await (const chunk of createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 })) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    if (lines.length > 0) yield lines;
  }
}
