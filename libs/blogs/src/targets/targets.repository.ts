import { Injectable } from '@nestjs/common';
import { Database, newId, type Page, pageOf, type PageRequest, storableMessage } from '#libs/database';
import { Vault } from '#libs/settings';
import { Target } from './target.js';

/** Settings that their kind has checked, with the secret ones apart. */
export interface TargetSetup extends Pick<Target, 'place' | 'settings'> {
  secrets: object;
}

@Injectable()
export class Targets {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async add(blogId: string, kind: string, setup: TargetSetup): Promise<Target> {
    const id = newId();
    await this.database.table(Target).insert({ id, blogId, kind, ...this.sealed(setup) });
    return this.database.table(Target).findOneByOrFail({ id });
  }

  find(blogId: string, id: string): Promise<Target | null> {
    return this.database.row<Target>('SELECT * FROM targets WHERE blog_id = $1 AND id = $2', [blogId, id]);
  }

  list(blogId: string, page: PageRequest): Promise<Page<Target>> {
    return pageOf(this.database.table(Target), { blogId }, page);
  }

  /** They cannot be removed until the current transaction ends. */
  async idsOf(blogId: string): Promise<string[]> {
    const sql = 'SELECT id FROM targets WHERE blog_id = $1 ORDER BY id FOR KEY SHARE';
    return (await this.database.rows<Pick<Target, 'id'>>(sql, [blogId])).map(({ id }) => id);
  }

  /** Throws `SealedByAnotherSecret` if they cannot be read. */
  secretsOf({ sealedSecrets }: Target): object {
    return sealedSecrets ? (JSON.parse(this.vault.open(sealedSecrets)) as object) : {};
  }

  async setUp(id: string, setup: TargetSetup): Promise<void> {
    await this.database.table(Target).update({ id }, { ...this.sealed(setup), quietUntil: null });
  }

  async setPaused(id: string, paused: boolean): Promise<void> {
    await this.database.table(Target).update({ id }, { paused });
  }

  async remove(id: string): Promise<void> {
    await this.database.table(Target).delete({ id });
  }

  async recordSuccess(id: string): Promise<void> {
    const sql = 'UPDATE targets SET last_success_at = now(), last_error = NULL, failing_since = NULL WHERE id = $1';
    await this.database.rows(sql, [id]);
  }

  async recordFailure(id: string, error: string, quietMs: number | null): Promise<void> {
    await this.database.rows(
      `UPDATE targets SET last_error = $2, failing_since = coalesce(failing_since, now()),
         quiet_until = now() + $3 * interval '1 millisecond' WHERE id = $1`,
      [id, storableMessage(error), quietMs],
    );
  }

  private sealed({ place, settings, secrets }: TargetSetup): Pick<Target, 'place' | 'settings' | 'sealedSecrets'> {
    const any = Object.keys(secrets).length > 0;
    return { place, settings, sealedSecrets: any ? this.vault.seal(JSON.stringify(secrets)) : null };
  }
}
