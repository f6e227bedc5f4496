import { ROW } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Subscribers1798000000011 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE subscribers (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      address text NOT NULL,
      state text NOT NULL DEFAULT 'pending',
      frequency text NOT NULL,
      unsubscribe_token text NOT NULL UNIQUE,
      admitted_under text,
      told_of_lock text,
      covered_until timestamptz,
      confirmed_at timestamptz,
      ended_at timestamptz,
      bounce text,
      UNIQUE (address, blog_id)
    );
    CREATE INDEX ON subscribers (blog_id, id);
    CREATE INDEX ON subscribers (state, id);
    CREATE INDEX ON subscribers (blog_id, frequency, covered_until) WHERE state = 'active';
    CREATE INDEX ON subscribers (created_at) WHERE confirmed_at IS NULL;

    ALTER TABLE notices ADD subscriber_id uuid REFERENCES subscribers ON DELETE CASCADE;
    CREATE INDEX ON notices (subscriber_id) WHERE subscriber_id IS NOT NULL;
    CREATE INDEX ON notices (finished_at) WHERE subscriber_id IS NOT NULL;

    CREATE INDEX ON posts (blog_id, published_at) WHERE published_revision_id IS NOT NULL;

    CREATE TABLE signup_counts (
      name text PRIMARY KEY,
      count integer NOT NULL,
      ends_at timestamptz NOT NULL
    );
  `;
}
