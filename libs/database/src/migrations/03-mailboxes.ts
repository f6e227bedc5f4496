import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Mailboxes1798000000003 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE fetchers (${ROW},
      name text NOT NULL,
      cap integer,
      pinned_to text[] NOT NULL,
      alive_until timestamptz NOT NULL
    );

    CREATE TABLE mailboxes (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      name text CONSTRAINT mailbox_name UNIQUE,
      protocol text NOT NULL,
      host text NOT NULL,
      port integer NOT NULL,
      implicit_tls boolean NOT NULL,
      tls text NOT NULL,
      username text NOT NULL,
      auth text NOT NULL,
      oauth_provider text,
      folder text NOT NULL,
      place text NOT NULL,
      address text,
      posting_address text,
      after_storing text NOT NULL DEFAULT 'keep',
      move_to text,
      poll_seconds integer,
      allow_operations boolean NOT NULL DEFAULT false,
      from_settings boolean NOT NULL DEFAULT false,
      paused boolean NOT NULL DEFAULT false,
      credential text NOT NULL,

      holder_id uuid,
      epoch integer NOT NULL DEFAULT 0,
      starts_at timestamptz NOT NULL DEFAULT now(),
      cursor jsonb,
      fetches_asked integer NOT NULL DEFAULT 0,
      fetches_done integer NOT NULL DEFAULT 0,

      health text NOT NULL DEFAULT 'connecting',
      last_success_at timestamptz,
      last_error text,
      last_error_at timestamptz,
      failing_since timestamptz,
      retry_at timestamptz
    );
    CREATE UNIQUE INDEX ON mailboxes (place, coalesce(posting_address, ''));
    CREATE INDEX ON mailboxes (blog_id, id);
    CREATE INDEX ON mailboxes (holder_id);

    CREATE TABLE oauth_grants (
      hash text PRIMARY KEY,
      refresh_token text,
      access_token text,
      expires_at timestamptz,
      locked_by uuid,
      locked_until timestamptz,
      refreshed_at timestamptz NOT NULL DEFAULT now()
    );

    CREATE TABLE listed_mails (
      mailbox_id uuid NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      ref text NOT NULL,
      listed_at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (mailbox_id, ref)
    );

    CREATE TABLE owed_mails (
      mailbox_id uuid NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      ref text NOT NULL,
      PRIMARY KEY (mailbox_id, ref)
    );

    CREATE TABLE delayed_mails (
      mailbox_id uuid NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      ref text NOT NULL,
      tries integer NOT NULL DEFAULT 1,
      failing_since timestamptz NOT NULL DEFAULT now(),
      due_at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (mailbox_id, ref)
    );

    CREATE TABLE turned_away (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      mailbox_id uuid NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      ref text NOT NULL,
      head_hash text NOT NULL,
      sender text NOT NULL,
      subject text NOT NULL,
      message_id text,
      reason text NOT NULL,
      state text NOT NULL DEFAULT 'left',
      UNIQUE (mailbox_id, head_hash)
    );
    CREATE INDEX ON turned_away (blog_id, id);
    CREATE INDEX ON turned_away (mailbox_id, ref);
  `;
}
