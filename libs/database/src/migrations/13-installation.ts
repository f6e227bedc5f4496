import { SqlMigration } from './sql-migration.js';

export class Installation1798000000013 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE installation (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      backup_until timestamptz,
      tidying_until timestamptz,
      tidied_at timestamptz
    );
    INSERT INTO installation DEFAULT VALUES;

    -- The cleaner's notes. Each run makes its own, so they need not survive a crash.
    CREATE UNLOGGED TABLE referenced_blobs (run uuid NOT NULL, key text NOT NULL, PRIMARY KEY (run, key));

    CREATE INDEX ON mails (finished_at) WHERE raw_key IS NOT NULL;
  `;
}
