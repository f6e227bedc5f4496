import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Owners1798000000025 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE audit_entries (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      who text NOT NULL,
      how text NOT NULL,
      subject text NOT NULL,
      subject_id uuid NOT NULL,
      action text NOT NULL,
      details jsonb NOT NULL
    );
    CREATE INDEX ON audit_entries (blog_id, id);

    CREATE TABLE handovers (${ROW},
      blog_id uuid NOT NULL UNIQUE REFERENCES blogs ON DELETE CASCADE,
      address text NOT NULL
    );

    CREATE TABLE introduced_addresses (
      blog_id uuid REFERENCES blogs ON DELETE CASCADE,
      hash text,
      proved boolean NOT NULL DEFAULT false,
      PRIMARY KEY (blog_id, hash)
    );

    ALTER TABLE subscribers ADD vouched boolean NOT NULL DEFAULT false;

    CREATE TABLE unproved_mails (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE
    );
    CREATE INDEX ON unproved_mails (blog_id, created_at)`;
}
