import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { ON_HOLD } from '#libs/work';

const withMailbox = (condition: string): string =>
  `SELECT count(DISTINCT blog_id) FROM mailboxes WHERE NOT paused AND ${condition}`;

const blogsFailingIn = (table: keyof typeof ON_HOLD): string =>
  `SELECT blog_id FROM ${table}
   WHERE (state = 'parked' OR due_at IS NOT NULL AND failing_since IS NOT NULL) AND NOT ${ON_HOLD[table]}`;

const COUNTS = {
  any: 'SELECT count(*) FROM blogs WHERE delete_at IS NULL',
  mailbox: withMailbox('true'),
  'locked-out-mailbox': withMailbox("health = 'locked-out'"),
  'failing-mailbox': withMailbox("health = 'failing'"),
  target: 'SELECT count(DISTINCT blog_id) FROM targets JOIN blogs ON blogs.id = blog_id WHERE delete_at IS NULL',
  'failing-target': `SELECT count(*) FROM (${blogsFailingIn('deliveries')} UNION ${blogsFailingIn('site_syncs')}) failing`,
};

@Injectable()
export class BlogCountRepository {
  constructor(private readonly database: Database) {}

  /** How many blogs have each kind of thing. */
  all(): Promise<{ kind: string; count: number }[]> {
    const selects = Object.entries(COUNTS).map(([kind, sql]) => `SELECT '${kind}' AS kind, (${sql})::int AS count`);
    return this.database.rows(selects.join(' UNION ALL '));
  }
}
