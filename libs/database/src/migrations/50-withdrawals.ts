import { SqlMigration } from './sql-migration.js';

/** What it takes to see that consent was withdrawn while a blog was deleted, or while a site was not synced. */
export class Withdrawals1798000000050 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE mailboxes ADD is_behind boolean NOT NULL DEFAULT false, ADD caught_up_at timestamptz;
    ALTER TABLE site_syncs ADD shown_ids uuid[] NOT NULL DEFAULT '{}';`;
}
