import { ROW, WORK_ROW, workIndexes } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Posts1798000000005 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE posts (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      mail_id uuid NOT NULL UNIQUE REFERENCES mails,
      sender_id uuid REFERENCES senders ON DELETE SET NULL,
      author text NOT NULL,
      state text NOT NULL,
      title text NOT NULL,
      slug text,
      dated_at timestamptz NOT NULL,
      latest_revision_id uuid NOT NULL,
      approved_revision_id uuid,
      published_revision_id uuid,
      publish_at timestamptz,
      published_at timestamptz,
      imported boolean NOT NULL DEFAULT false,
      authentication text,
      when_ready text,
      submitted boolean NOT NULL DEFAULT false,
      blocked_by text,
      chosen_at timestamptz,
      announce text,
      reminded_at timestamptz,
      changed_at timestamptz NOT NULL DEFAULT now(),
      UNIQUE (blog_id, slug)
    );
    CREATE INDEX ON posts (blog_id, id);
    CREATE INDEX ON posts (state, id);
    CREATE INDEX ON posts (changed_at) WHERE state = 'pending' AND NOT imported;

    CREATE TABLE revisions (${ROW},
      post_id uuid NOT NULL REFERENCES posts ON DELETE CASCADE,
      title text NOT NULL,
      slug text,
      excerpt text,
      tags text[] NOT NULL,
      categories text[] NOT NULL,
      dated_at timestamptz NOT NULL,
      publish_at timestamptz,
      must_review boolean NOT NULL,
      cover_id uuid,
      blocks jsonb NOT NULL,
      parts jsonb NOT NULL,
      trimmed jsonb NOT NULL,
      remarks text[] NOT NULL
    );
    CREATE INDEX ON revisions (post_id);

    CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS
      $$ BEGIN RAISE EXCEPTION 'A revision never changes. Make a new one.'; END $$;
    CREATE TRIGGER immutable BEFORE UPDATE ON revisions FOR EACH ROW EXECUTE FUNCTION refuse_change();

    -- The trail outlives a post, so it has no key to one.
    CREATE TABLE decisions (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      post_id uuid NOT NULL,
      revision_id uuid NOT NULL,
      action text NOT NULL,
      who text NOT NULL,
      role text NOT NULL,
      how text NOT NULL,
      reason text
    );
    CREATE INDEX ON decisions (post_id, id);
    CREATE INDEX ON decisions (blog_id, id);

    CREATE TABLE publications (${WORK_ROW},
      post_id uuid NOT NULL REFERENCES posts ON DELETE CASCADE,
      revision_id uuid NOT NULL REFERENCES revisions ON DELETE CASCADE
    );
    ${workIndexes('publications')}
    CREATE INDEX ON publications (post_id);
  `;
}
