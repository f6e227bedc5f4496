import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

const PRINCIPAL = `
  address text,
  token_name text,
  token_id uuid REFERENCES tokens ON DELETE CASCADE,
  token_fingerprint text,
  blog_id uuid REFERENCES blogs ON DELETE CASCADE,
  read_only boolean NOT NULL DEFAULT false`;

export class Sessions1798000000024 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE sessions (${ROW}, ${PRINCIPAL},
      hash text NOT NULL UNIQUE,
      expires_at timestamptz NOT NULL,
      last_used_at timestamptz NOT NULL DEFAULT now(),
      user_agent text NOT NULL,
      CHECK (address IS NOT NULL OR token_name IS NOT NULL)
    );
    CREATE INDEX ON sessions (address);

    CREATE TABLE sign_ins (${ROW}, ${PRINCIPAL},
      link_hash text UNIQUE,
      browser_hash text,
      client_hash text,
      next_path text,
      tries integer NOT NULL DEFAULT 0,
      expires_at timestamptz NOT NULL,
      used_at timestamptz,
      used_by text,
      session_id uuid
    );
    CREATE INDEX ON sign_ins (address, created_at);
    CREATE INDEX ON sign_ins (browser_hash);
    CREATE INDEX ON sign_ins (used_by);
    CREATE INDEX ON sign_ins (client_hash, created_at);

    -- A session that is older than its owner's appointment does not count. Null means since the blog was made.
    ALTER TABLE blogs ADD owner_since timestamptz;
    CREATE FUNCTION note_new_owner() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      NEW.owner_since := now();
      RETURN NEW;
    END $$;
    CREATE TRIGGER note_new_owner BEFORE UPDATE OF owner_address ON blogs FOR EACH ROW
      WHEN (lower(OLD.owner_address) IS DISTINCT FROM lower(NEW.owner_address)) EXECUTE FUNCTION note_new_owner();

    CREATE INDEX ON blogs (lower(owner_address));
    CREATE INDEX ON sender_addresses (compared);
    CREATE INDEX ON moderators (compared)`;
}
