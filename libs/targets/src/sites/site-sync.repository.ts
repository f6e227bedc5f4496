import { Injectable } from '@nestjs/common';
import { Database, newId } from '#libs/database';
import { ClaimLostError, type WakeUp, WorkRepository } from '#libs/work';
import type { Target } from '../target.js';
import type { SiteSync } from './site-sync.js';

/** `claimed` is always the row as its worker claimed it. */
@Injectable()
export class SiteSyncRepository {
  constructor(
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
  ) {}

  /** For a change to the target. A trigger does the same for every change to the blog. */
  async request({ id, blogId }: Target, rewrite = false): Promise<void> {
    const row = await this.database.row<WakeUp>(
      `INSERT INTO site_syncs (id, blog_id, target_id, source, rewrite) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (target_id) DO UPDATE
       SET change_id = DEFAULT, rewrite = site_syncs.rewrite OR $5, failing_since = NULL, finished_at = NULL,
           state = CASE site_syncs.state WHEN 'working' THEN 'working' ELSE 'waiting' END,
           due_at = CASE site_syncs.state WHEN 'working' THEN site_syncs.due_at ELSE now() END
       RETURNING id, attempts, priority`,
      [newId(), blogId, id, `target:${id}`, rewrite],
    );
    if (row) this.workRepository.wake('site', row);
  }

  /** Whether a site may lack a change. False for any other target. */
  async isPending(targetId: string): Promise<boolean> {
    return (
      (await this.database.row(`SELECT 1 FROM site_syncs WHERE target_id = $1 AND state <> 'done'`, [targetId])) !==
      null
    );
  }

  /** The id of the last change to the blog or the target. Rejects if the claim is lost. */
  async lastChange(claimed: SiteSync): Promise<string> {
    const sql = `SELECT change_id FROM site_syncs WHERE id = $1 AND attempts = $2 AND state = 'working'`;
    const now = await this.database.row<Pick<SiteSync, 'changeId'>>(sql, [claimed.id, claimed.attempts]);
    if (!now) throw new ClaimLostError();
    return now.changeId;
  }

  /** The ids of the revisions and comments that are published now. */
  async publishedIds(blogId: string): Promise<Set<string>> {
    const rows = await this.database.rows<{ id: string }>(
      `SELECT revision_id AS id FROM listings WHERE blog_id = $1
       UNION ALL SELECT id FROM comments WHERE blog_id = $1 AND state = 'published'`,
      [blogId],
    );
    return new Set(rows.map(({ id }) => id));
  }

  /** Rejects if the claim is lost. */
  async saveShown(claimed: SiteSync, ids: Iterable<string>): Promise<void> {
    const sql = `UPDATE site_syncs SET shown_ids = $3 WHERE id = $1 AND attempts = $2 AND state = 'working' RETURNING id`;
    if (!(await this.database.row(sql, [claimed.id, claimed.attempts, [...ids]]))) throw new ClaimLostError();
  }

  /** Runs in the claim's last transaction. If anything has changed meanwhile, the sync starts again. */
  async saveDone({ id, changeId }: SiteSync): Promise<void> {
    const sql = 'UPDATE site_syncs SET rewrite = false WHERE id = $1 AND change_id = $2 RETURNING id';
    if (!(await this.database.row(sql, [id, changeId]))) await this.workRepository.runAgain('site', id);
  }
}
