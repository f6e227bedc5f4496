import type { ClientBase } from 'pg';
import { log } from '#libs/telemetry';
import type { Database } from './database.js';

const SETTING = 'idle_in_transaction_session_timeout';

/**
 * Has Postgres cut off a process that freezes inside a transaction, which would keep its rows locked for ever.
 * Each connection asks for that once. A pooler such as PgBouncer runs each transaction on any of its own connections,
 * so behind one the timeout also becomes the default of this role in this database.
 */
export class IdleTimeout {
  private readonly value: string;
  behindPooler = false;

  constructor(seconds: number) {
    this.value = `${seconds}s`;
  }

  /** For the pool's `onConnect` option. */
  async setFor(client: ClientBase): Promise<void> {
    const sql = `SELECT set_config('${SETTING}', $1, false), pg_backend_pid() AS pid`;
    const { rows } = await client.query<{ pid: number }>(sql, [this.value]);
    // A pooler greets its clients with a process id that it has made up.
    this.behindPooler = rows[0]?.pid !== (client as ClientBase & { processID: number }).processID;
  }

  async setForPooler(database: Database): Promise<void> {
    if (!this.behindPooler || (await this.isDefault(database))) return;
    const { sql } = (await database.row<{ sql: string }>(
      `SELECT format('ALTER ROLE %I IN DATABASE %I SET ${SETTING} = %L', session_user, current_database(), $1::text) AS sql`,
      [this.value],
    ))!;
    await database
      .transaction(async () => {
        // Of two that alter a role at once, one would fail.
        await database.lock(SETTING);
        await database.rows(sql);
      })
      .catch((err: unknown) =>
        log.warn(
          { err },
          `Behind this pooler a frozen process would keep its locks. Have an administrator run: ${sql}`,
        ),
      );
  }

  private async isDefault(database: Database): Promise<boolean> {
    const found = await database.row(
      `SELECT FROM pg_db_role_setting JOIN pg_roles ON pg_roles.oid = setrole JOIN pg_database ON pg_database.oid = setdatabase
       WHERE rolname = session_user AND datname = current_database() AND $1 = ANY(setconfig)`,
      [`${SETTING}=${this.value}`],
    );
    return found !== null;
  }
}
