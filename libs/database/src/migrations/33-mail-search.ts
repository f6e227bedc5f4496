import { SqlMigration } from './sql-migration.js';

/**
 * Finds a mail by the start of any word of its sender or subject, and by its sender without a `+suffix`.
 * An address can start with `+`, as an MMS gateway's does, so the index on authors gets that expression too.
 */
export class MailSearch1798000000033 extends SqlMigration {
  protected readonly sql = String.raw`
    CREATE FUNCTION mail_words(sender text, subject text) RETURNS tsvector LANGUAGE sql IMMUTABLE RETURN array_to_tsvector(
      ARRAY(SELECT left(word, 100) FROM unnest(subject_words(sender) || subject_words(subject)) word));

    CREATE INDEX ON mails USING gin (mail_words(sender, subject));
    CREATE INDEX ON mails (regexp_replace(lower(sender), '^([^+@]+)\+[^@]*@', '\1@'), id);
    CREATE INDEX ON turned_away USING gin (mail_words(sender, subject));
    CREATE INDEX ON turned_away (regexp_replace(lower(sender), '^([^+@]+)\+[^@]*@', '\1@'), id);
    DROP INDEX posts_regexp_replace_idx;
    CREATE INDEX ON posts (regexp_replace(lower(author), '^([^+@]+)\+[^@]*@', '\1@'));`;
}
