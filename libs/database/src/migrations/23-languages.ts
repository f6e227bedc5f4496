import { SqlMigration } from './sql-migration.js';

export class Languages1798000000023 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE senders ADD language text;
    ALTER TABLE moderators ADD language text;
    ALTER TABLE subscribers ADD language text, ADD chosen_at timestamptz`;
}
