import { Injectable } from '@nestjs/common';
import { Database, newId, prepared } from '#libs/database';
import { message } from '#libs/i18n';
import { Settings } from '#libs/settings';
import { addressHash, domainEntryOf } from '../people/addresses.js';
import type { Manager } from './manager.js';
import { RefusalError } from './refusal-error.js';

/**
 * An owner can make the server mail any address, and all blogs share its reputation. So each blog has a daily limit on
 * mail to addresses that its owner or a limited token brought in, until those addresses have proved themselves.
 */
@Injectable()
export class MailAllowance {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Counts one mail to each address, or refuses them all. Call it in the transaction that queues the mail. */
  async spend(blogId: string, addresses: string[], by: Manager): Promise<void> {
    if (!by.limited) return;
    const mailIds: string[] = [];
    for (const address of addresses) if (!(await this.standingOf(blogId, address))?.proved) mailIds.push(newId());
    const waitMs = await this.take(blogId, mailIds);
    if (waitMs === 0) return;
    const values = { limit: this.settings.invitationLimit ?? 0, hours: Math.ceil(waitMs / 3_600_000) };
    throw new RefusalError(message('owner.refusal.mailLimit', values), 'over-limit');
  }

  /**
   * For mail that follows later, such as a notice or a sign-in mail. Returns the milliseconds until there is room, or
   * counts the mail and returns 0. One id counts once, however often its mail is tried.
   */
  async spendOrWait(blogId: string, address: string, mailId: string = newId()): Promise<number> {
    if (!(await this.counts(blogId, address))) return 0;
    return (await this.database.row('SELECT FROM unproved_mails WHERE id = $1', [mailId]))
      ? 0
      : this.take(blogId, [mailId]);
  }

  /**
   * From now on, mail to these addresses or `@domain` entries counts. Those that the operator adds never do.
   * The row outlives its person, so that removing and adding them gains nothing.
   */
  async introduce(blogId: string, addresses: string[], by: Manager): Promise<void> {
    if (!by.limited) return;
    await this.database.rows(
      'INSERT INTO introduced_addresses (blog_id, hash) SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING',
      [blogId, addresses.map((address) => addressHash(blogId, address))],
    );
  }

  /** Call it when someone has used a link or a code that was mailed to this address. */
  async markProved(blogId: string, address: string): Promise<void> {
    await this.database.rows(
      `INSERT INTO introduced_addresses (blog_id, hash, proved) VALUES ($1, $2, true)
       ON CONFLICT (blog_id, hash) DO UPDATE SET proved = true`,
      [blogId, addressHash(blogId, address)],
    );
  }

  /** Whether notices to this address count against the blog's limit. */
  async counts(blogId: string, address: string): Promise<boolean> {
    return (await this.standingOf(blogId, address))?.proved === false;
  }

  /** Null for an address that nobody limited has introduced. */
  private async standingOf(blogId: string, address: string): Promise<{ proved: boolean } | null> {
    const entry = await this.database.row<{ proved: boolean }>(
      prepared(
        'SELECT proved FROM introduced_addresses WHERE blog_id = $1 AND hash IN ($2, $3) ORDER BY hash = $3 LIMIT 1',
      ),
      [blogId, addressHash(blogId, address), addressHash(blogId, domainEntryOf(address))],
    );
    if (!entry || entry.proved) return entry;
    // Whoever has decided on a post by its notice has read their mail.
    const sql = `SELECT FROM decisions WHERE blog_id = $1 AND who = $2 AND how IN ('link', 'reply') LIMIT 1`;
    if (!(await this.database.row(prepared(sql), [blogId, address]))) return entry;
    await this.markProved(blogId, address);
    return { proved: true };
  }

  /** Counts these mails and returns 0, or counts none and returns the milliseconds until they would fit. */
  private async take(blogId: string, mailIds: string[]): Promise<number> {
    const limit = this.settings.invitationLimit;
    if (limit === null || mailIds.length === 0) return 0;
    if (mailIds.length > limit) throw new RefusalError(message('owner.refusal.tooManyAtOnce', { limit }), 'over-limit');
    return this.database.transaction(async () => {
      await this.database.lock(`mail allowance of ${blogId}`);
      const expired = `DELETE FROM unproved_mails WHERE blog_id = $1 AND created_at <= now() - interval '1 day'`;
      await this.database.rows(expired, [blogId]);
      const inTheWay = await this.database.row<{ waitMs: number }>(
        `SELECT ceil(extract(epoch FROM created_at + interval '1 day' - now()) * 1000)::float8 wait_ms
         FROM unproved_mails WHERE blog_id = $1 ORDER BY created_at DESC OFFSET $2 LIMIT 1`,
        [blogId, limit - mailIds.length],
      );
      if (inTheWay) return inTheWay.waitMs;
      const sql = 'INSERT INTO unproved_mails (id, blog_id) SELECT unnest($2::uuid[]), $1 ON CONFLICT DO NOTHING';
      await this.database.rows(sql, [blogId, mailIds]);
      return 0;
    });
  }
}
