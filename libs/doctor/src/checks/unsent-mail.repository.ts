import type { Database } from '#libs/database';

export interface UnsentMail {
  count: number;
  /** Of the latest one. */
  lastError: string;
}

/** What the notifier has met. It records a notice's subject just before it sends it. */
export class UnsentMailRepository {
  constructor(private readonly database: Database) {}

  /**
   * Notices that are tried again. `othersLeave` means that some mail has left since the latest began to fail, and
   * `mayBeGreylisted` that each has a 4xx reply and has waited for less than an hour.
   */
  kept(): Promise<(UnsentMail & { othersLeave: boolean; mayBeGreylisted: boolean }) | null> {
    return this.database.row(
      `SELECT count(*) OVER ()::int count, last_error, coalesce(failing_since < (
         SELECT finished_at FROM notices WHERE outcome = 'sent' ORDER BY id DESC LIMIT 1), false) others_leave,
         bool_and(last_error ~ '"4[0-9]{2}[ -]' AND failing_since > now() - interval '1 hour') OVER () may_be_greylisted
       FROM notices WHERE due_at IS NOT NULL AND failing_since IS NOT NULL AND subject IS NOT NULL
       ORDER BY failing_since DESC LIMIT 1`,
    );
  }

  givenUpInLastDay(): Promise<UnsentMail | null> {
    return this.database.row(
      `SELECT count(*) OVER ()::int count, last_error FROM notices
       WHERE outcome = 'failed' AND finished_at > now() - interval '1 day' ORDER BY finished_at DESC LIMIT 1`,
    );
  }
}
