import { SqlMigration } from './sql-migration.js';

export class Deliveries1798000000009 extends SqlMigration {
  protected readonly sql = `
  `;
}
