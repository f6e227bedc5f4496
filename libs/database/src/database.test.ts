import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { checkSettings } from '#libs/settings';
import { tempFolder } from '#test/folders';
import { needs } from '#test/needs';
import { freshDatabase } from '#test/postgres';
import { awaitMigrations, migrate } from './migrate.js';
import { openDatabase } from './open-database.js';

const open = (variables) => openDatabase(checkSettings('command', variables));

function behavesAsPostgres(variables) {
  let database;
  beforeAll(async () => {
    database = await open(await variables());
    await database.rows('CREATE TABLE notes (short_text text)');
  });
  afterAll(() => database.close());

  const write = (text) => database.rows('INSERT INTO notes VALUES ($1)', [text]);
  const read = (text) => database.row('SELECT * FROM notes WHERE short_text = $1', [text]);

  it('undoes all that ran inside a failed transaction, and announces none of it', async () => {
    const announced = [];
    const failing = database.transaction(async () => {
      await database.transaction(() => write('nested'));
      database.afterCommit(() => announced.push('nested'));
      throw new Error('No');
    });
    await expect(failing).rejects.toThrow('No');
    expect([await read('nested'), announced]).toEqual([null, []]);
  });

  it('does not call a transaction committed when a caught error has undone it', async () => {
    const hollow = database.transaction(async () => {
      await write('undone');
      await database.rows('SELECT 1 / 0').catch(() => {});
    });
    await expect(hollow).rejects.toThrow('Nothing was committed');
    expect(await read('undone')).toBeNull();
  });

  it('lets what a transaction left behind run on its own', async () => {
    const later = await new Promise((resolve) => {
      void database.transaction(async () => {
        await write('kept');
        database.afterCommit(() => resolve(read('kept')));
      });
    });
    expect(later).toEqual({ shortText: 'kept' });
  });

  it('is migrated once by several at a time, with the seed or not at all', async () => {
    await expect(migrate(database, () => Promise.reject(new Error('Bad seed')))).rejects.toThrow('Bad seed');
    await expect(database.rows('SELECT FROM blogs')).rejects.toThrow('does not exist');
    await Promise.all([awaitMigrations(database), ...[1, 2, 3].map(() => migrate(database, async () => {}))]);
    expect(await database.rows('SELECT name FROM migrations GROUP BY name HAVING count(*) > 1')).toEqual([]);
  });

  it('is accepted with the migrations of a later release', async () => {
    await database.rows(`INSERT INTO migrations (timestamp, name) VALUES (1999999999999, 'Later1999999999999')`);
    await expect(awaitMigrations(database)).resolves.toBeUndefined();
  });
}

describe('the embedded database', () => behavesAsPostgres(() => ({ MAILROLL_DATA_DIR: tempFolder('data') })));

needs('postgres')('Postgres', () => behavesAsPostgres(async () => ({ DATABASE_URL: await freshDatabase() })));
