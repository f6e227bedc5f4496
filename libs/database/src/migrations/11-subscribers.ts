import { SqlMigration } from './sql-migration.js';

export class Subscribers1798000000011 extends SqlMigration {
  protected readonly sql = `
  `;
}
