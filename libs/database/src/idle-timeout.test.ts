import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { checkSettings } from '#libs/settings';
import { needs } from '#test/needs';
import { startPgBouncer } from '#test/pgbouncer';
import { execute, freshDatabase } from '#test/postgres';
import { isDatabaseOutage } from './errors.js';
import { openDatabase } from './open-database.js';
import { prepared } from './prepared-statements.js';

const TIMEOUT = `SELECT current_setting('idle_in_transaction_session_timeout') AS timeout, pg_backend_pid() AS pid`;
const DEFAULTS = `SELECT setconfig FROM pg_db_role_setting JOIN pg_database ON oid = setdatabase WHERE datname = current_database()`;

async function open(DATABASE_URL) {
  const database = await openDatabase(checkSettings('command', { DATABASE_URL, MAILROLL_CLAIM_SECONDS: '12' }));
  onTestFinished(() => database.close());
  return database;
}

needs('postgres', 'pgbouncer')('a connection, with and without a pooler', () => {
  let direct, pooler;
  beforeAll(async () => {
    const url = await freshDatabase();
    // A role with no rights of its own, as a provider gives out.
    await execute(url, 'CREATE ROLE "a-tenant" LOGIN');
    direct = url.replace('//postgres@', '//a-tenant@');
    pooler = await startPgBouncer(direct);
  });
  afterAll(() => pooler?.destroy());

  it('has the timeout that frees a frozen process’s locks for itself alone where there is no pooler', async () => {
    const database = await open(direct);
    expect(await database.row(TIMEOUT)).toMatchObject({ timeout: '12s' });
    expect(await database.rows(DEFAULTS)).toEqual([]);
  });

  it('has that timeout on each new connection of PgBouncer’s, and a transaction that it ends counts as an outage', async () => {
    const [database, other] = await Promise.all([open(pooler.url), open(pooler.url)]);
    const before = await database.row(TIMEOUT);
    // PgBouncer replaces its connections, as it does every hour, and keeps its clients'.
    await execute(
      direct,
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = user AND pid <> pg_backend_pid()`,
    );
    await expect.poll(() => database.transaction(() => database.row(TIMEOUT))).toMatchObject({ timeout: '12s' });
    expect(await database.row(TIMEOUT)).toEqual({ timeout: '12s', pid: expect.toSatisfy((pid) => pid !== before.pid) });

    const frozen = database.transaction(async () => {
      await database.lock('a row');
      await database.rows(`SET LOCAL idle_in_transaction_session_timeout = '200ms'`);
      await other.lock('a row');
      await database.check();
    });
    await expect(frozen).rejects.toSatisfy(isDatabaseOutage);
  });

  it('prepares no statement behind PgBouncer', async () => {
    const count = prepared('SELECT count(*)::int FROM pg_prepared_statements WHERE $1');
    expect(await (await open(direct)).row(count, [true])).toEqual({ count: 1 });
    expect(await (await open(pooler.url)).row(count, [true])).toEqual({ count: 0 });
  });
});
