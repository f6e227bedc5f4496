import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Authors1798000000032 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE sender_addresses ADD confirmed boolean NOT NULL DEFAULT false;

    CREATE TABLE address_requests (${ROW},
      sender_id uuid NOT NULL REFERENCES senders ON DELETE CASCADE,
      address text NOT NULL,
      tries integer NOT NULL DEFAULT 0
    );
    CREATE INDEX ON address_requests (sender_id);

    CREATE TABLE person_languages (
      blog_id uuid REFERENCES blogs ON DELETE CASCADE,
      hash text,
      language text NOT NULL,
      PRIMARY KEY (blog_id, hash)
    )`;
}
