import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Blogs1798000000001 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE blogs (${ROW},
      slug text NOT NULL UNIQUE,
      title text NOT NULL,
      time_zone text NOT NULL,
      inbox_secret text NOT NULL UNIQUE
    );
  `;
}
