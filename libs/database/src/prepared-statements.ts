import type { QueryConfig } from 'pg';
import type { QueryRunner } from 'typeorm';

export interface PreparedSql {
  readonly text: string;
}

/**
 * Marks a statement that Postgres should plan once for each connection. Planning is most of what a short one costs.
 * Use it where the statement runs for every mail or page, and its best plan does not depend on its values.
 */
export function prepared(text: string): PreparedSql {
  return { text };
}

/** The names under which each connection knows its statements. */
export class StatementNames {
  private names = new WeakMap<object, Map<string, string>>();
  /** No name is used twice, since the embedded database's one backend outlives its connections. */
  private used = 0;

  async configFor(runner: QueryRunner, { text }: PreparedSql): Promise<QueryConfig> {
    const connection: object = await runner.connect();
    const names = this.names.get(connection) ?? new Map<string, string>();
    const name = names.get(text) ?? `s${this.used++}`;
    this.names.set(connection, names.set(text, name));
    return { name, text };
  }

  /** Whether a later release's migration has changed a statement's columns. All are then prepared anew. */
  forgetIfStale(error: unknown): boolean {
    const isStale = (error as { routine?: string } | null)?.routine === 'RevalidateCachedQuery';
    if (isStale) this.names = new WeakMap();
    return isStale;
  }
}
