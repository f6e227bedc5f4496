import { SqlMigration } from './sql-migration.js';

export class Reading1798000000010 extends SqlMigration {
  protected readonly sql = `
  `;
}
