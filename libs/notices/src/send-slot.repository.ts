import { Injectable } from '@nestjs/common';
import { Database, prepared } from '#libs/database';

/** Rate-limits notices. Each reserves a time slot once, so a long queue costs no polling. */
@Injectable()
export class SendSlotRepository {
  constructor(private readonly database: Database) {}

  /** Returns the milliseconds until this notice may be sent. At most `perHour` notices share one `limitedAs` key an hour. */
  reserve(noticeId: string, limitedAs: string, perHour: number): Promise<number> {
    return this.database.transaction(async () => {
      await this.database.lock(`turns of ${limitedAs}`);
      // A reserved slot is given up for an earlier one when the hour has room, as it has after the limit is raised.
      const turn = await this.database.row<{ waitMs: number }>(
        prepared(`UPDATE notices SET limited_as = $2, turn_at = CASE
           WHEN turn_at <= at THEN turn_at
           WHEN (SELECT count(*) FROM notices WHERE limited_as = $2 AND turn_at > at - interval '1 hour' AND turn_at <= at) < $3
             THEN at
           ELSE coalesce(turn_at, interval '1 hour' +
             (SELECT turn_at FROM notices WHERE limited_as = $2 AND turn_at IS NOT NULL ORDER BY turn_at DESC OFFSET $3 - 1 LIMIT 1))
         END
         FROM (SELECT clock_timestamp() AS at) clock
         WHERE id = $1 RETURNING ceil(extract(epoch FROM turn_at - at) * 1000)::float8 wait_ms`),
        [noticeId, limitedAs, perHour],
      );
      return Math.max(turn?.waitMs ?? 0, 0);
    });
  }
}
