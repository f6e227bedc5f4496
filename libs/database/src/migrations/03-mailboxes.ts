import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Mailboxes1798000000003 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE mailboxes (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE
    );
  `;
}
