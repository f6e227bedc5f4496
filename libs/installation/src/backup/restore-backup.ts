import { writeFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { LOCAL_SENDER } from '#libs/blogs';
import { appliedMigrations, type Database, migrate, migrateTo, MIGRATION_NAMES } from '#libs/database';
import { MissingBlobError, type Storage } from '#libs/storage';
import { type DataTable, listDataTables } from './data-tables.js';
import { InstallationRepository } from '../installation.repository.js';
import type { BackupSummary, BackupManifest } from './format.js';
import { keepMailboxes } from './keep-mailboxes.js';
import { readBackup } from './read-backup.js';
import { withSpool } from './spool.js';
import { loadTables, type RowCounts, tableFile } from './table-files.js';
import { upgradeRows } from './upgrade-rows.js';

/** Of the mail that the first `mailroll up` takes in. */
export const SAMPLE_SUBJECT = 'A day in the hills';

/** An empty installation may hold what `migrate`, `init` and the first `up` make. */
const SIGNS_OF_USE = `
  SELECT FROM mails WHERE sender <> $1 OR subject <> $2 UNION ALL (SELECT FROM mails OFFSET 1)
  UNION ALL SELECT FROM blogs WHERE slug <> 'main' UNION ALL SELECT FROM targets
  UNION ALL SELECT FROM subscribers UNION ALL SELECT FROM moderators LIMIT 1`;

/** Loads a backup into an empty installation. The rows come last and in one transaction, so a failure changes none. */
export function restoreBackup(source: Readable, database: Database, storage: Storage): Promise<BackupSummary> {
  return withSpool(async (spool) => {
    let migrations: string[] = [];
    const summary = await readBackup(source, {
      manifest: (manifest) => assertRestorable(database, ({ migrations } = manifest)),
      table: (name, lines) => writeFile(tableFile(spool, name), lines),
      // Storage may have outlived its database, and a write that breaks off would destroy the good blob there.
      blob: async (key, bytes, size) => (await hasWholeBlob(storage, key, size)) || storage.write(key, bytes),
    });
    if ((await appliedMigrations(database)).length > 0) await migrate(database, async () => {});
    await database.transaction(async () => {
      await database.lock('migrate');
      const isNew = (await appliedMigrations(database)).length === 0;
      await (isNew ? loadIntoNewDatabase : replaceRows)(database, spool, migrations, summary.rows);
    });
    await database.rows('ANALYZE');
    // Left unmarked, it would go to the first installation that looks, which would find only orphans.
    await new InstallationRepository(database, storage).ownsStorage();
    return summary;
  });
}

async function loadIntoNewDatabase(
  database: Database,
  spool: string,
  migrations: string[],
  counts: RowCounts,
): Promise<void> {
  await migrateTo(database, migrations);
  const tables = (await listDataTables(database)).filter(({ name }) => name in counts);
  await database.rows(`TRUNCATE ${namesOf(tables)} CASCADE`);
  await loadTables(database, tables, spool, counts);
  await migrate(database, async () => {});
}

async function replaceRows(database: Database, spool: string, migrations: string[], saved: RowCounts): Promise<void> {
  const isCurrent = MIGRATION_NAMES.every((name) => migrations.includes(name));
  const counts = isCurrent ? saved : await upgradeRows(database, spool, migrations, saved);
  const tables = (await listDataTables(database)).filter(({ name }) => name in counts);
  await database.rows(`LOCK ${namesOf(tables)}`);
  await assertRestorable(database, { migrations });
  const putMailboxesBack = await keepMailboxes(database);
  await database.rows(`TRUNCATE ${namesOf(tables)} CASCADE`);
  await loadTables(database, tables, spool, counts);
  await putMailboxesBack();
}

/** A blob never changes, so one of the right size is whole. One of another size is from a restore that was killed. */
async function hasWholeBlob(storage: Storage, key: string, size: number): Promise<boolean> {
  try {
    let stored = 0;
    for await (const chunk of await storage.read(key)) stored += (chunk as Buffer).length;
    return stored === size;
  } catch (error) {
    if (error instanceof MissingBlobError) return false;
    throw error;
  }
}

async function assertRestorable(database: Database, { migrations }: Pick<BackupManifest, 'migrations'>): Promise<void> {
  if (migrations.some((name) => !MIGRATION_NAMES.includes(name))) {
    throw new Error('This backup was made by a later Mailroll. Upgrade first.');
  }
  const applied = await appliedMigrations(database);
  if (applied.length > 0 && (await database.row(SIGNS_OF_USE, [LOCAL_SENDER, SAMPLE_SUBJECT]))) {
    throw new Error(
      'This installation is not empty, and was left as it is. Restore into a new database or data folder.',
    );
  }
  if (applied.some((name) => !MIGRATION_NAMES.includes(name))) {
    throw new Error('This database was set up by a later Mailroll. Restore with that one.');
  }
}

function namesOf(tables: DataTable[]): string {
  return tables.map(({ name }) => `"${name}"`).join(', ');
}
