import { AsyncLocalStorage } from 'node:async_hooks';
import type { DataSource, EntityManager, EntityTarget, ObjectLiteral, QueryRunner, Repository } from 'typeorm';
import { EntityStatements } from './entity-statements.js';
import { camelCased } from './naming.js';
import { prepared, type PreparedSql, StatementNames } from './prepared-statements.js';

interface Transaction {
  manager: EntityManager;
  open: boolean;
  afterCommit: (() => void)[];
}

/** What runs beside the pool: the embedded Postgres, or the watchdog of a real one. */
interface Backend {
  crashed?: Promise<Error>;
  stop(): Promise<void> | void;
}

/**
 * Access to Postgres, embedded or not. Whatever runs inside `transaction` joins that transaction, so a
 * repository's methods compose without passing a manager about, and none can bypass it by mistake.
 */
export class Database {
  private readonly current = new AsyncLocalStorage<Transaction>();

  /** When Postgres last came back after this process had waited for it in vain, by `performance.now()`. */
  recoveredAt: number | null = null;

  /** None behind a pooler, where the next statement may run on another connection. */
  private readonly statementNames: StatementNames | null;

  constructor(
    readonly source: DataSource,
    private readonly backend: Backend,
    { behindPooler = false } = {},
  ) {
    this.statementNames = behindPooler ? null : new StatementNames();
  }

  /** The current transaction's connection, if there is one. */
  get queryRunner(): QueryRunner | undefined {
    return this.openTransaction?.manager.queryRunner;
  }

  table<Row extends ObjectLiteral>(entity: EntityTarget<Row>): Repository<Row> {
    return (this.openTransaction?.manager ?? this.source.manager).getRepository(entity);
  }

  /** For the paths that every mail takes. */
  statements<Row extends { id: string }>(entity: EntityTarget<Row>): EntityStatements<Row> {
    return new EntityStatements(this.source, entity, (sql, parameters) => this.rows(prepared(sql), parameters));
  }

  /** Runs one statement, and returns its rows with their columns named as in the entities. */
  async rows<Row = never>(sql: string | PreparedSql, parameters: unknown[] = []): Promise<Row[]> {
    const joined = this.queryRunner;
    const runner = joined ?? this.source.createQueryRunner();
    try {
      const query = typeof sql === 'string' ? sql : ((await this.statementNames?.configFor(runner, sql)) ?? sql.text);
      // TypeORM hands the query to the driver as it is.
      const { records } = await runner.query(query as string, parameters, true);
      return records.map(camelCased) as Row[];
    } catch (error) {
      if (!this.statementNames?.forgetIfStale(error) || joined) throw error;
    } finally {
      if (!joined) await runner.release();
    }
    return this.rows(sql, parameters);
  }

  async row<Row>(sql: string | PreparedSql, parameters: unknown[] = []): Promise<Row | null> {
    return (await this.rows<Row>(sql, parameters))[0] ?? null;
  }

  /** `work` must not wait for the network or a decoder: the embedded database has one connection. */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    if (this.openTransaction) return work();
    const afterCommit: (() => void)[] = [];
    const result = await this.source.transaction((manager) => {
      const transaction = { manager, afterCommit, open: true };
      return this.current.run(transaction, work).finally(() => (transaction.open = false));
    });
    for (const action of afterCommit) action();
    return result;
  }

  /** Runs `action` once the current transaction has committed, or now if there is none. */
  afterCommit(action: () => void): void {
    if (this.openTransaction) this.openTransaction.afterCommit.push(action);
    else action();
  }

  /** Until the current transaction ends, others that ask for the same name wait. */
  async lock(name: string): Promise<void> {
    await this.rows(prepared('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))'), [name]);
  }

  async check(): Promise<void> {
    await this.rows('SELECT 1');
  }

  /** Resolves as `promise` does, but rejects if the embedded database dies first. */
  unlessCrashed<T>(promise: Promise<T>): Promise<T> {
    const { crashed } = this.backend;
    return crashed ? Promise.race([promise, crashed.then((error) => Promise.reject(error))]) : promise;
  }

  async close(): Promise<void> {
    await this.source.destroy();
    await this.backend.stop();
  }

  // A timer set inside a transaction keeps its context after the commit.
  private get openTransaction(): Transaction | undefined {
    const transaction = this.current.getStore();
    return transaction?.open ? transaction : undefined;
  }
}
