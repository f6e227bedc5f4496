import { SqlMigration } from './sql-migration.js';

export class Habits1798000000008 extends SqlMigration {
  protected readonly sql = `
  `;
}
