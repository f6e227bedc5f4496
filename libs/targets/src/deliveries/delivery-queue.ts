import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { message, storeMessage } from '#libs/i18n';
import { type Claim, ClaimLostError, type WakeUp, WorkRepository } from '#libs/work';
import type { Target } from '../target.js';
import { TargetRepository } from '../target.repository.js';
import type { Delivery } from './delivery.js';

/** Queued deliveries are woken in turn. They check by themselves only in case a wake-up was missed. */
const RECHECK_MS = 5 * 60_000;
const PAUSED_RECHECK_MS = 24 * 60 * 60_000;

const HELD_BACK = message('cause.targetHeldBack');

/**
 * A target takes one delivery at a time, across all publishers. So one that hangs ties up one worker however
 * many posts wait for it, and a backlog never reaches a small site all at once.
 */
@Injectable()
export class DeliveryQueue {
  constructor(
    private readonly targets: TargetRepository,
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
  ) {}

  /** The target, if it is this delivery's turn. Otherwise the claim is postponed. */
  acquireTarget(claim: Claim<Delivery>): Promise<Target | null> {
    const { id, targetId } = claim.row;
    return this.database.transaction(async () => {
      const { target, waitMs } = await this.lock(targetId, id);
      if (!target) throw new ClaimLostError();
      if (!target.paused && (await this.holdBackIfPrivate(claim))) return null;
      await this.database.rows(
        `UPDATE deliveries SET in_line = $2, held_back = false, last_error = CASE WHEN NOT held_back THEN last_error END
         WHERE id = $1`,
        [id, waitMs > 0],
      );
      if (waitMs === 0) {
        await this.database.rows('UPDATE targets SET busy_with = $2 WHERE id = $1', [targetId, id]);
        return target;
      }
      await claim.postpone(waitMs);
      // The others that are due would only be claimed, one by one, to learn the same.
      await this.database.rows(
        `UPDATE deliveries SET in_line = true, due_at = now() + $2 * interval '1 millisecond' WHERE id IN
           (SELECT id FROM deliveries WHERE target_id = $1 AND state = 'waiting' AND due_at <= now() FOR UPDATE SKIP LOCKED)`,
        [targetId, waitMs],
      );
      return null;
    });
  }

  /** `ending` commits together with waking the next delivery, so that no crash comes between them. */
  releaseTarget({ id, targetId }: Delivery, ending?: () => Promise<void>): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.rows('UPDATE targets SET busy_with = NULL WHERE id = $1 AND busy_with = $2', [targetId, id]);
      await this.wakeNext(targetId);
      await ending?.();
    });
  }

  /** Requeues a target's waiting and parked deliveries with their failures cleared, and returns how many. */
  requeueUnfinished(targetId: string): Promise<number> {
    return this.requeue(targetId, `state IN ('waiting', 'parked')`);
  }

  /** Requeues what was held back while the blog was private. */
  async requeueHeldBack(blogId: string): Promise<void> {
    for (const targetId of await this.targets.idsOf(blogId))
      await this.requeue(targetId, `held_back AND state = 'waiting'`);
  }

  private requeue(targetId: string, which: string): Promise<number> {
    return this.database.transaction(async () => {
      await this.lock(targetId, null);
      const rows = await this.database.rows(
        `UPDATE deliveries SET state = 'waiting', in_line = true, failing_since = NULL, finished_at = NULL,
           held_back = false, last_error = CASE WHEN NOT held_back THEN last_error END,
           due_at = now() + $2 * interval '1 millisecond'
         WHERE target_id = $1 AND ${which} RETURNING id`,
        [targetId, RECHECK_MS],
      );
      await this.wakeNext(targetId);
      return rows.length;
    });
  }

  /** A removal is never held back. It goes by the row as it is now, since the post may be unpublished since the claim. */
  private async holdBackIfPrivate(claim: Claim<Delivery>): Promise<boolean> {
    const { id, targetId } = claim.row;
    if (await this.targets.mayHavePosts(targetId)) return false;
    const held = await this.database.row(
      `UPDATE deliveries SET held_back = true, in_line = false, last_error = $2, failing_since = NULL
       WHERE id = $1 AND wanted_revision_id IS NOT NULL RETURNING id`,
      [id, storeMessage(HELD_BACK)],
    );
    if (!held) return false;
    await claim.postpone(PAUSED_RECHECK_MS);
    await this.wakeNext(targetId);
    return true;
  }

  /** If the target sent `Retry-After`, the next delivery is due when that ends. */
  private async wakeNext(targetId: string): Promise<void> {
    const { target } = await this.lock(targetId, null);
    if (!target || target.paused) return;
    const next = await this.database.row<WakeUp>(
      `UPDATE deliveries SET due_at = greatest(now(), $2) WHERE id =
         (SELECT id FROM deliveries WHERE target_id = $1 AND in_line AND state = 'waiting'
          ORDER BY priority, changed_at, id LIMIT 1 FOR UPDATE SKIP LOCKED)
       RETURNING id, attempts, priority`,
      [targetId, target.quietUntil],
    );
    if (next) this.workRepository.wake('delivery', next);
  }

  /** Under this lock no delivery can join the queue just after the last wake-up. */
  private async lock(targetId: string, askingId: string | null): Promise<{ target: Target | null; waitMs: number }> {
    const target = await this.database.row<Target>('SELECT * FROM targets WHERE id = $1 FOR NO KEY UPDATE', [targetId]);
    if (!target || target.paused) return { target, waitMs: PAUSED_RECHECK_MS };
    const standing = await this.database.row<{ busy: boolean; quietMs: number }>(
      `SELECT EXISTS (SELECT FROM deliveries WHERE id = $1 AND id IS DISTINCT FROM $2 AND state = 'working' AND due_at > now()) AS busy,
              greatest(extract(epoch FROM $3::timestamptz - now()) * 1000, 0)::float8 AS quiet_ms`,
      [target.busyWith, askingId, target.quietUntil],
    );
    return { target, waitMs: standing?.quietMs || (standing?.busy ? RECHECK_MS : 0) };
  }
}
