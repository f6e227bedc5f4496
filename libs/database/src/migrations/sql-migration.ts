import type { MigrationInterface, QueryRunner } from 'typeorm';

/** There is no way down: a migration leaves the previous release working, so going back needs none. */
export abstract class SqlMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(
      new Error('Migrations are not undone. Run the earlier release as it is, or restore a backup.'),
    );
  }
}
