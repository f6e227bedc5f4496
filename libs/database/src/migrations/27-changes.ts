import { SqlMigration } from './sql-migration.js';

/**
 * 0.1.0 kept neither what was unpublished nor what was discarded, but its publications and its trail tell both.
 * A publication took effect unless
 * another one, or a decision against it, came between its creation and its end.
 */
export class Changes1798000000027 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE posts ADD unpublished_revision_id uuid, ADD discarded_revision_ids uuid[] NOT NULL DEFAULT '{}',
      ADD discarded_times jsonb NOT NULL DEFAULT '{}';

    UPDATE posts SET unpublished_revision_id = (
      SELECT revision_id FROM publications own WHERE post_id = posts.id AND own.state = 'done'
        AND NOT EXISTS (SELECT FROM publications other WHERE post_id = posts.id
                          AND other.created_at > own.created_at AND other.created_at < own.finished_at)
        AND NOT EXISTS (SELECT FROM decisions WHERE post_id = posts.id AND action IN ('reject', 'discard', 'unpublish')
                          AND decisions.created_at BETWEEN own.created_at AND own.finished_at)
      ORDER BY finished_at DESC, id DESC LIMIT 1)
    WHERE published_at IS NOT NULL AND published_revision_id IS NULL;

    UPDATE posts SET unpublished_revision_id = (
      SELECT revision_id FROM publications WHERE post_id = posts.id ORDER BY created_at DESC, id DESC LIMIT 1)
    WHERE published_at IS NULL AND state = 'unpublished' AND blocked_by IS NOT NULL;

    UPDATE posts SET discarded_revision_ids = discarded.ids
    FROM (SELECT post_id, array_agg(revision_id ORDER BY created_at, id) ids FROM decisions
          WHERE action = 'discard' GROUP BY post_id) discarded
    WHERE discarded.post_id = posts.id`;
}
