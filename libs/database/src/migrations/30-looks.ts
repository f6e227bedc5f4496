import { SqlMigration } from './sql-migration.js';

export class Looks1798000000030 extends SqlMigration {
  protected readonly sql = `ALTER TABLE blogs ADD look text NOT NULL DEFAULT 'journal', ADD icon_key text;`;
}
