import { ROW, WORK_ROW, workIndexes } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Deliveries1798000000009 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE targets (${ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      kind text NOT NULL,
      place text NOT NULL,
      settings jsonb NOT NULL,
      sealed_secrets text,
      paused boolean NOT NULL DEFAULT false,
      busy_with uuid,
      quiet_until timestamptz,
      last_success_at timestamptz,
      last_error text,
      failing_since timestamptz
    );
    CREATE INDEX ON targets (blog_id, id);

    -- No foreign key to a post or a revision: the removal of a post that was deleted for good is still owed.
    CREATE TABLE deliveries (${WORK_ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      target_id uuid NOT NULL REFERENCES targets ON DELETE CASCADE,
      post_id uuid NOT NULL,
      post_slug text NOT NULL,
      post_date timestamptz NOT NULL,
      wanted_revision_id uuid,
      delivered_revision_id uuid,
      change_id uuid NOT NULL DEFAULT gen_random_uuid(),
      changed_at timestamptz NOT NULL DEFAULT now(),
      in_line boolean NOT NULL DEFAULT false,
      may_be_there boolean NOT NULL DEFAULT false,
      memory jsonb NOT NULL DEFAULT '{}',
      remote_id text,
      remote_url text,
      remarks text[] NOT NULL DEFAULT '{}',
      UNIQUE (post_id, target_id)
    );
    ${workIndexes('deliveries')}
    CREATE INDEX ON deliveries (blog_id, id);
    CREATE INDEX ON deliveries (target_id, id);
    CREATE INDEX ON deliveries (state, id);
    CREATE INDEX ON deliveries (target_id, due_at) WHERE due_at IS NOT NULL;
    CREATE INDEX ON deliveries (target_id, priority, changed_at, id) WHERE in_line;
  `;
}
