import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

const ACCESS = `
  CREATE TABLE tokens (${ROW},
    blog_id uuid REFERENCES blogs ON DELETE CASCADE,
    name text NOT NULL,
    hash text NOT NULL UNIQUE,
    read_only boolean NOT NULL,
    created_by text NOT NULL,
    last_used_at timestamptz,
    revoked_at timestamptz
  );

  CREATE TABLE console_sessions (
    hash text PRIMARY KEY,
    token_id uuid REFERENCES tokens ON DELETE CASCADE,
    expires_at timestamptz NOT NULL
  );

  CREATE TABLE idempotent_calls (
    hash text PRIMARY KEY,
    turn uuid NOT NULL,
    expires_at timestamptz NOT NULL,
    fingerprint text,
    status integer,
    sealed_reply text
  );
  CREATE INDEX ON idempotent_calls (expires_at);`;

/** A second copy of a mail and a deleted post leave no row of their own, so their mail remembers them. */
const TRACES = String.raw`
  ALTER TABLE mails ADD duplicates integer NOT NULL DEFAULT 0, ADD duplicated_at timestamptz, ADD removed_post_id uuid;

  CREATE FUNCTION count_duplicate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    UPDATE mails SET duplicates = duplicates + 1, duplicated_at = now() WHERE blog_id = NEW.blog_id AND hash = NEW.hash;
    RETURN NEW;
  END $$;
  CREATE TRIGGER count_duplicate BEFORE INSERT ON mails FOR EACH ROW EXECUTE FUNCTION count_duplicate();

  -- It also ends a replay that is under way, which would make the post anew.
  CREATE FUNCTION remember_post() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    UPDATE mails SET removed_post_id = OLD.id, state = 'done', due_at = NULL, finished_at = coalesce(finished_at, now())
    WHERE id = OLD.mail_id;
    RETURN NULL;
  END $$;
  CREATE TRIGGER remember_post AFTER DELETE ON posts FOR EACH ROW EXECUTE FUNCTION remember_post();

  -- In scripts that leave no spaces, each character counts as a word.
  CREATE FUNCTION subject_words(subject text) RETURNS text[] LANGUAGE sql IMMUTABLE RETURN array_remove(string_to_array(
    regexp_replace(left(folded(subject), 600) COLLATE "C",
      '[\u0001-\u001f!-/:-@[-\u0060{-\u00bf\u2000-\u206f\u3000-\u3020]|([\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3])',
      ' \1 ', 'g'), ' '), '');

  CREATE INDEX ON mails (sender, id);
  CREATE INDEX ON mails (message_id);
  CREATE INDEX ON mails USING gin (subject_words(subject));
  CREATE INDEX ON turned_away (sender, id);
  CREATE INDEX ON turned_away (message_id);
  CREATE INDEX ON turned_away USING gin (subject_words(subject));`;

/** Each filter of a list has an index that ends in the list's order. */
const LISTS = `
  CREATE INDEX ON mails (blog_id, state, id);
  CREATE INDEX ON posts (blog_id, state, id);
  CREATE INDEX ON photos (state, id);
  CREATE INDEX ON notices (state, id);
  CREATE INDEX ON notices (kind, id);
  CREATE INDEX ON notices (recipient, id);
  CREATE INDEX ON decisions (action, id);
  CREATE INDEX ON turned_away (state, id);
  CREATE INDEX ON turned_away (mailbox_id, id);

  -- Without it, listing the photos of a blog that has gone quiet reads those of every other blog first.
  ALTER TABLE photos ADD post_blog_id uuid;
  UPDATE photos SET post_blog_id = (SELECT blog_id FROM posts WHERE id = post_id);
  CREATE FUNCTION note_blog() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    NEW.post_blog_id := (SELECT blog_id FROM posts WHERE id = NEW.post_id);
    RETURN NEW;
  END $$;
  CREATE TRIGGER note_blog BEFORE INSERT ON photos FOR EACH ROW EXECUTE FUNCTION note_blog();
  CREATE INDEX ON photos (post_blog_id, id);`;

export class Operations1798000000012 extends SqlMigration {
  protected readonly sql = ACCESS + TRACES + LISTS;
}
