import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class People1798000000002 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE senders (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      name text,
      trusted boolean NOT NULL DEFAULT false,
      from_settings boolean NOT NULL DEFAULT false
    );
    CREATE INDEX ON senders (blog_id, id);

    CREATE TABLE sender_addresses (
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      compared text NOT NULL,
      address text NOT NULL,
      sender_id uuid NOT NULL REFERENCES senders ON DELETE CASCADE,
      created_at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (blog_id, compared)
    );
    CREATE INDEX ON sender_addresses (sender_id);

    CREATE TABLE moderators (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      address text NOT NULL,
      compared text NOT NULL,
      name text,
      UNIQUE (blog_id, compared)
    );
  `;
}
