import { setTimeout as sleep } from 'node:timers/promises';
import { MigrationExecutor } from 'typeorm';
import { log } from '#libs/telemetry';
import type { Database } from './database.js';
import { MIGRATIONS } from './migrations/index.js';

/** Applies the pending migrations and then `seed`, all or nothing, and one process at a time. */
export function migrate(database: Database, seed: () => Promise<void>): Promise<void> {
  return database.transaction(async () => {
    await database.lock('migrate');
    await new MigrationExecutor(database.source, database.queryRunner).executePendingMigrations();
    await seed();
  });
}

/** Resolves once this version's migrations are applied. Newer ones do no harm: each leaves the last release working. */
export async function awaitMigrations(database: Database): Promise<void> {
  for (let tries = 0; ; tries++) {
    const applied = await database.rows<{ name: string }>('SELECT name FROM migrations').catch(() => []);
    if (MIGRATIONS.every((migration) => applied.some(({ name }) => name === migration.name))) return;
    if (tries % 60 === 0) log.warn('Waiting for `mailroll migrate`');
    await sleep(500);
  }
}
