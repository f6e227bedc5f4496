import { SqlMigration } from './sql-migration.js';

export class Habits1798000000008 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE closings (
      mail_id uuid PRIMARY KEY REFERENCES mails ON DELETE CASCADE,
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      sender text NOT NULL,
      content text NOT NULL,
      fingerprints text[] NOT NULL
    );
    CREATE INDEX ON closings (blog_id, sender, mail_id);
  `;
}
