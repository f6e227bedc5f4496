import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { checkSettings } from '#libs/settings';
import { tempFolder } from '#test/folders';
import { needs } from '#test/needs';
import { freshDatabase } from '#test/postgres';
import { awaitMigrations, migrate } from './migrate.js';
import { openDatabase } from './open-database.js';
import { prepared } from './prepared-statements.js';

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

  it('keeps a prepared statement on its connection, also after it has failed', async () => {
    const divide = prepared('SELECT 6 / $1::int AS quotient');
    await expect(database.row(divide, [0])).rejects.toThrow('division by zero');
    await database.transaction(async () => {
      for (const by of [2, 3]) expect(await database.row(divide, [by])).toEqual({ quotient: 6 / by });
      const kept = await database.rows('SELECT FROM pg_prepared_statements WHERE statement = $1', [divide.text]);
      expect(kept).toHaveLength(1);
    });
  });

  it('prepares a statement anew when a later release adds a column', async () => {
    const all = prepared('SELECT * FROM grown');
    await database.rows('CREATE TABLE grown AS SELECT 1 AS one');
    expect(await database.row(all)).toEqual({ one: 1 });
    await database.rows('ALTER TABLE grown ADD two int DEFAULT 2');
    expect(await database.row(all)).toEqual({ one: 1, two: 2 });

    await database.rows('ALTER TABLE grown ADD three int DEFAULT 3');
    const inTransaction = () => database.transaction(() => database.row(all));
    await expect(inTransaction()).rejects.toThrow('cached plan');
    expect(await inTransaction()).toEqual({ one: 1, two: 2, three: 3 });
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
