import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { appliedMigrations, type Database, migrate, migrateTo, MIGRATION_NAMES } from '#libs/database';
import { MissingBlob, type Storage } from '#libs/storage';
import { type Table, tablesOf } from '../catalogue.js';
import { Installation } from '../installation.repository.js';
import type { BackupSummary, Manifest } from './format.js';
import { readBackup } from './read-backup.js';
import { batchesOfLines, withSpool } from './spool.js';

/** What `migrate` itself makes is all that an empty installation may hold. */
const SIGNS_OF_USE = `
  SELECT FROM mails UNION ALL SELECT FROM blogs WHERE slug <> 'main' UNION ALL SELECT FROM targets
  UNION ALL SELECT FROM mailboxes WHERE NOT from_settings UNION ALL SELECT FROM subscribers UNION ALL SELECT FROM moderators`;

/** Loads a backup into an empty installation. The rows come last and in one transaction, so a failure changes none. */
export function restore(source: Readable, database: Database, storage: Storage): Promise<BackupSummary> {
  return withSpool(async (spool) => {
    let migrations: string[] = [];
    const summary = await readBackup(source, {
      manifest: (manifest) => checkFit(database, ({ migrations } = manifest)),
      table: (name, lines) => writeFile(join(spool, `${name}.jsonl`), lines),
      // Storage may have outlived its database, and a write that breaks off would destroy the good blob there.
      blob: async (key, bytes, size) => (await holds(storage, key, size)) || storage.write(key, bytes),
    });
    await database.transaction(async () => {
      await database.lock('migrate');
      await migrateTo(database, migrations);
      const tables = (await tablesOf(database)).filter(({ name }) => name in summary.rows);
      await database.rows(`LOCK ${namesOf(tables)}`);
      await checkFit(database, { migrations });
      await database.rows(`TRUNCATE ${namesOf(tables)}`);
      for (const table of tables) {
        const loaded = await load(database, table, join(spool, `${table.name}.jsonl`));
        if (loaded !== summary.rows[table.name]) throw new Error(`This backup’s table ${table.name} is damaged.`);
      }
      await migrate(database, async () => {});
    });
    await database.rows('ANALYZE');
    // Left unmarked, it would go to the first installation that looks, which would find only orphans.
    await new Installation(database, storage).ownsStorage();
    return summary;
  });
}

/** A blob never changes, so one of the right size is whole. One of another size is from a restore that was killed. */
async function holds(storage: Storage, key: string, size: number): Promise<boolean> {
  try {
    let stored = 0;
    for await (const chunk of await storage.read(key)) stored += (chunk as Buffer).length;
    return stored === size;
  } catch (error) {
    if (error instanceof MissingBlob) return false;
    throw error;
  }
}

async function checkFit(database: Database, { migrations }: Pick<Manifest, 'migrations'>): Promise<void> {
  if (migrations.some((name) => !MIGRATION_NAMES.includes(name))) {
    throw new Error('This backup was made by a later Mailroll. Upgrade first.');
  }
  const applied = await appliedMigrations(database);
  if (applied.length > 0 && (await database.row(`${SIGNS_OF_USE} LIMIT 1`))) {
    throw new Error(
      'This installation is not empty, and was left as it is. Restore into a new database or data folder.',
    );
  }
  if (applied.some((name) => !migrations.includes(name))) {
    throw new Error(
      'This backup is from an earlier Mailroll. Restore it into a database that `mailroll migrate` has not touched.',
    );
  }
}

async function load(database: Database, { name, columns }: Table, path: string): Promise<number> {
  const list = Object.keys(columns)
    .map((column) => `"${column}"`)
    .join(', ');
  const insert = `INSERT INTO "${name}" (${list}) SELECT ${list} FROM jsonb_populate_recordset(NULL::"${name}", $1)`;
  // What triggers derive is in the backup too.
  await database.rows(`ALTER TABLE "${name}" DISABLE TRIGGER USER`);
  let count = 0;
  for await (const lines of batchesOfLines(path)) {
    await database.rows(insert, [`[${lines.join(',')}]`]);
    count += lines.length;
  }
  await database.rows(`ALTER TABLE "${name}" ENABLE TRIGGER USER`);
  return count;
}

function namesOf(tables: Table[]): string {
  return tables.map(({ name }) => `"${name}"`).join(', ');
}
