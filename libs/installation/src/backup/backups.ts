import { createReadStream, type ReadStream } from 'node:fs';
import { appendFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import { pack, type Pack } from 'tar-stream';
import { appliedMigrations, Database } from '#libs/database';
import { MissingBlob, Storage } from '#libs/storage';
import { referencedKeysIn, tablesOf } from '../catalogue.js';
import { Installation } from '../installation.repository.js';
import { withChecksum } from './checksums.js';
import { type BackupSummary, FORMAT, type Manifest } from './format.js';
import { batchesOfLines, withSpool } from './spool.js';

const KEYS_FILE = 'keys';

/** Writes the database and its blobs to one archive, while everything goes on running. */
@Injectable()
export class Backups {
  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly installation: Installation,
  ) {}

  async writeTo(destination: Writable): Promise<void> {
    const archive = pack();
    const filled = this.installation.duringBackup(() => withSpool((spool) => this.fill(archive, spool)));
    await Promise.all([pipeline(archive, destination), filled.catch((error: Error) => archive.destroy(error))]);
  }

  private async fill(archive: Pack, spool: string): Promise<void> {
    const { manifest, rows } = await this.snapshot(spool);
    await addJson(archive, 'manifest.json', manifest);
    for (const table of Object.keys(rows))
      await addFile(archive, `tables/${table}.jsonl`, join(spool, `${table}.jsonl`));

    const summary: BackupSummary = { rows, blobs: 0, missing: [] };
    for await (const keys of batchesOfLines(join(spool, KEYS_FILE))) {
      for (const key of keys) {
        try {
          await this.storage.withFile(key, (path) => addFile(archive, `blobs/${key}`, path));
          summary.blobs++;
        } catch (error) {
          if (!(error instanceof MissingBlob)) throw error;
          summary.missing.push(key);
        }
      }
    }
    await addJson(archive, 'summary.json', summary);
    archive.finalize();
  }

  private snapshot(spool: string): Promise<{ manifest: Manifest; rows: Record<string, number> }> {
    return this.database.transaction(async () => {
      await this.database.rows('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
      const manifest = {
        format: FORMAT,
        madeAt: new Date().toISOString(),
        migrations: await appliedMigrations(this.database),
      };
      const tables = await tablesOf(this.database);
      const rows: Record<string, number> = {};
      for (const { name } of tables) {
        rows[name] = await this.spool(
          `SELECT to_jsonb(whole)::text AS line FROM "${name}" whole`,
          join(spool, `${name}.jsonl`),
        );
      }
      await this.spool(`SELECT key AS line FROM (${referencedKeysIn(tables)}) keys`, join(spool, KEYS_FILE));
      return { manifest, rows };
    });
  }

  private async spool(query: string, path: string): Promise<number> {
    await writeFile(path, '');
    await this.database.rows(`DECLARE spooled NO SCROLL CURSOR FOR ${query}`);
    let count = 0;
    for (;;) {
      const batch = await this.database.rows<{ line: string }>('FETCH 500 FROM spooled');
      if (batch.length === 0) break;
      await appendFile(path, batch.map(({ line }) => `${line}\n`).join(''));
      count += batch.length;
    }
    await this.database.rows('CLOSE spooled');
    return count;
  }
}

async function addJson(archive: Pack, name: string, value: unknown): Promise<void> {
  const bytes = Buffer.from(JSON.stringify(value));
  archive.entry(await withChecksum({ name, mode: 0o600 }, [bytes]), bytes);
}

async function addFile(archive: Pack, name: string, path: string): Promise<void> {
  const read = (): ReadStream => createReadStream(path, { highWaterMark: 1 << 20 });
  const header = await withChecksum({ name, size: (await stat(path)).size, mode: 0o600 }, read());
  const entry = archive.entry(header);
  await pipeline(read(), entry);
}
