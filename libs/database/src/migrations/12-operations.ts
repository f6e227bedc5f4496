import { SqlMigration } from './sql-migration.js';

export class Operations1798000000012 extends SqlMigration {
  protected readonly sql = `
  `;
}
