import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Blogs1798000000001 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE blogs (${ROW},
      slug text NOT NULL UNIQUE,
      title text NOT NULL,
      time_zone text NOT NULL,
      inbox_secret text NOT NULL UNIQUE,
      description text NOT NULL DEFAULT '',
      language text NOT NULL DEFAULT 'en',
      accent_colour text,
      custom_css text NOT NULL DEFAULT '',
      domain text UNIQUE,
      visibility text NOT NULL DEFAULT 'public',
      password_hash text,
      show_exposure boolean NOT NULL DEFAULT false,
      keep_location boolean NOT NULL DEFAULT false,
      mail_from text,
      owner_address text,
      plain_notices boolean NOT NULL DEFAULT false,
      daily_originals boolean NOT NULL DEFAULT false,
      moderation text NOT NULL DEFAULT 'after',
      quota_megabytes integer
    );
  `;
}
