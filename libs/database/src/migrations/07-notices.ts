import { WORK_ROW, workIndexes } from './columns.js';
import { SqlMigration } from './sql-migration.js';

export class Notices1798000000007 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE notices (${WORK_ROW},
      blog_id uuid NOT NULL REFERENCES blogs ON DELETE CASCADE,
      kind text NOT NULL,
      recipient text NOT NULL,
      post_id uuid REFERENCES posts ON DELETE CASCADE,
      revision_id uuid REFERENCES revisions ON DELETE CASCADE,
      details jsonb NOT NULL DEFAULT '{}',
      once_key text UNIQUE,
      limited_as text,
      turn_at timestamptz,
      subject text,
      outcome text,
      response text,
      outbox_key text,
      bounce jsonb
    );
    ${workIndexes('notices')}
    CREATE INDEX ON notices (post_id);
    CREATE INDEX ON notices (revision_id);
    CREATE INDEX ON notices (blog_id, id);
    CREATE INDEX ON notices (subject);
    CREATE INDEX ON notices (limited_as, turn_at) WHERE turn_at IS NOT NULL;
    CREATE INDEX ON notices (outcome, id);
    CREATE INDEX ON notices (kind, blog_id, id) WHERE kind IN ('trouble', 'originals');

    CREATE TABLE notice_tokens (
      hash text PRIMARY KEY,
      notice_id uuid NOT NULL REFERENCES notices ON DELETE CASCADE,
      created_at timestamptz NOT NULL DEFAULT now()
    );
    CREATE INDEX ON notice_tokens (notice_id);
  `;
}
