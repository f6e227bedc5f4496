import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Pool, PoolConfig } from 'pg';
import { type AfterQueryEvent, DataSource, getMetadataArgsStorage } from 'typeorm';
import type { Settings } from '#libs/settings';
import { log } from '#libs/telemetry';
import { Database } from './database.js';
import { EmbeddedPostgres } from './embedded/embedded-postgres.js';
import { rethrowAsConnectionFailure, isDatabaseOutage, UntrustedPostgresError } from './errors.js';
import { IdleTimeout } from './idle-timeout.js';
import { MIGRATIONS } from './migrations/index.js';
import { SnakeCaseColumns } from './naming.js';
import { connectionToPostgres, howToTrustPostgres } from './server-connection.js';
import { Watchdog } from './watchdog.js';

/** Without `DATABASE_URL` this opens the embedded database, and the caller must hold the data folder's lock. */
export async function openDatabase(settings: Settings): Promise<Database> {
  if (settings.databaseUrl) return openServer(settings.databaseUrl, settings);
  const engine = await EmbeddedPostgres.start(join(settings.dataDir, 'database'));
  const database = new Database(await connect(engine.pool), engine);
  engine.scheduleVacuum((sql) => database.rows(sql));
  return database;
}

/** As `openDatabase`, but waits for a server that is not up yet. */
export function awaitDatabase(settings: Settings): Promise<Database> {
  return waitOutOutage(async (tries) => {
    const database = await openDatabase(settings);
    if (tries > 0) database.recoveredAt = performance.now();
    return database;
  });
}

/** For each step of a service's start. Behind a pooler, one statement can get through and the next still fail. */
export async function waitOutOutage<T>(step: (tries: number) => Promise<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    try {
      return await step(tries);
    } catch (error) {
      if (!isDatabaseOutage(error)) throw error;
      if (tries % 30 === 0) log.warn({ err: error }, 'Waiting for Postgres');
      await sleep(1000);
    }
  }
}

async function openServer(url: string, settings: Settings): Promise<Database> {
  const server = connectionToPostgres(url, settings);
  const watchdog = new Watchdog(server);
  const idleTimeout = new IdleTimeout(Math.max(settings.claimSeconds, 10));
  let source: DataSource | undefined;
  try {
    source = await connect({
      ...server,
      ...poolFor(settings),
      stream: () => watchdog.createSocket(),
      onConnect: (client) => idleTimeout.setFor(client),
    });
    const database = new Database(source, watchdog, { behindPooler: idleTimeout.behindPooler });
    const pool = (source.driver as unknown as { master: Pool }).master;
    watchdog.idleConnections = () => pool.idleCount;
    watchdog.onRecovery = () => (database.recoveredAt = performance.now());
    await idleTimeout.setForPooler(database);
    return database;
  } catch (error) {
    await source?.destroy();
    watchdog.stop();
    const mend = howToTrustPostgres(error);
    throw mend ? new UntrustedPostgresError(error, mend) : error;
  }
}

function poolFor({ databasePool }: Settings): PoolConfig {
  return {
    max: databasePool,
    connectionTimeoutMillis: 10_000,
    idleTimeoutMillis: 60_000,
    keepAlive: true,
    // The system's own two hours are too long to wait for a server that has vanished.
    keepAliveInitialDelayMillis: 10_000,
  };
}

async function connect(pool: PoolConfig): Promise<DataSource> {
  const source = new DataSource({
    type: 'postgres',
    extra: pool,
    applicationName: 'mailroll',
    installExtensions: false,
    poolErrorHandler: (error: unknown) => log.warn({ err: error }, 'Lost a connection to Postgres'),
    namingStrategy: new SnakeCaseColumns(),
    // Those of every subject that this process has imported.
    entities: getMetadataArgsStorage().tables.map((table) => table.target),
    migrations: MIGRATIONS,
  });
  const obtain = source.driver.obtainMasterConnection.bind(source.driver);
  source.driver.obtainMasterConnection = () => obtain().catch(rethrowAsConnectionFailure);
  await source.initialize().catch(rethrowAsConnectionFailure);
  source.subscribers.push({ afterQuery: throwIfCommitRolledBack });
  return source;
}

/** Once a statement has failed, even if its error was caught, Postgres answers COMMIT by rolling back, with no error. */
function throwIfCommitRolledBack({ query, rawResults }: AfterQueryEvent): void {
  if (query === 'COMMIT' && (rawResults as { command?: string } | undefined)?.command === 'ROLLBACK') {
    throw new Error('Nothing was committed, because a statement in the transaction had failed.');
  }
}
