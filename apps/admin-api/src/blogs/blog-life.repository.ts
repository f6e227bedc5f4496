import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';

/** Each method says whether it changed anything. */
@Injectable()
export class BlogLifeRepository {
  constructor(private readonly database: Database) {}

  suspend(id: string): Promise<boolean> {
    return this.update(id, 'suspended_at = now()', 'suspended_at IS NULL');
  }

  resume(id: string): Promise<boolean> {
    return this.update(id, 'suspended_at = NULL, resumed_at = now()', 'suspended_at IS NOT NULL');
  }

  /** With `anew`, a deleted blog gets this time in place of the one that it has, unless that is over. */
  deleteIn(id: string, days: number, anew: boolean): Promise<boolean> {
    const only = '(delete_at IS NULL OR $3 AND delete_at > clock_timestamp())';
    return this.update(id, `delete_at = now() + $2 * interval '1 day'`, only, [days, anew]);
  }

  /** By the clock and not the transaction's start, since `BlogPurger` may have begun in between. */
  undelete(id: string): Promise<boolean> {
    return this.update(id, 'delete_at = NULL, resumed_at = now()', 'delete_at > clock_timestamp()');
  }

  async releaseSlug(id: string, slug: string): Promise<boolean> {
    const sql = 'DELETE FROM former_slugs WHERE blog_id = $1 AND slug = $2 RETURNING slug';
    return (await this.database.row(sql, [id, slug])) !== null;
  }

  private async update(id: string, changes: string, only: string, values: unknown[] = []): Promise<boolean> {
    const sql = `UPDATE blogs SET ${changes} WHERE id = $1 AND ${only} RETURNING id`;
    return (await this.database.row(sql, [id, ...values])) !== null;
  }
}
