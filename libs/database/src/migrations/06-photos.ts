import { WORK_ROW, workIndexes } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Photos1798000000006 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE photos (${WORK_ROW},
      post_id uuid NOT NULL REFERENCES posts ON DELETE CASCADE,
      kind text NOT NULL,
      name text,
      type text NOT NULL,
      original_key text NOT NULL,
      turns integer NOT NULL DEFAULT 0,
      media jsonb,
      remarks text[] NOT NULL DEFAULT '{}'
    );
    ${workIndexes('photos')}
    CREATE INDEX ON photos (post_id);
  `;
}
