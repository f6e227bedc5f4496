import { SqlMigration } from './sql-migration.js';

export class SeenMail1798000000031 extends SqlMigration {
  protected readonly sql = `ALTER TABLE turned_away ADD COLUMN seen boolean NOT NULL DEFAULT false`;
}
