import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { type Message, message } from '#libs/i18n';

/** Trouble that stops mail. No warning mail may get out then, so pages must say it. */
export interface Outages {
  mailboxLockedOut: boolean;
  /** As when the sending account's password was revoked. */
  sendingStopped: boolean;
}

/** All that needs a look in one blog. */
export interface Attention extends Outages {
  mailboxFailing: boolean;
  targetFailing: boolean;
  heldPosts: number;
  /** The last week's that the owner has not marked as seen. A stranger's mail stays turned away for good. */
  turnedAway: number;
  unreachableSenders: number;
  unreachableModerators: number;
}

const OUTAGES = `
  EXISTS (SELECT FROM mailboxes WHERE blog_id = $1 AND NOT paused AND health = 'locked-out') mailbox_locked_out,
  EXISTS (
    SELECT FROM notices WHERE blog_id = $1 AND (due_at IS NOT NULL OR state = 'parked')
      AND failing_since < now() - interval '1 minute'
      AND failing_since > coalesce(
        (SELECT finished_at FROM notices WHERE outcome = 'sent' ORDER BY id DESC LIMIT 1), '-infinity')
  ) sending_stopped`;

/** Those whose latest mail was refused or came back in the last week, as when an address is mistyped. */
const UNREACHABLE = `
  SELECT lower(recipient) address FROM notices lost
  WHERE blog_id = $1 AND outcome IN ('failed', 'bounced') AND finished_at > now() - interval '7 days'
    AND NOT EXISTS (SELECT FROM notices WHERE recipient = lost.recipient AND id > lost.id AND outcome = 'sent')`;

/** Names no account, server or person, so it suits anyone who holds a review link. */
export function outageWarnings({ mailboxLockedOut, sendingStopped }: Outages): Message[] {
  return [
    ...(mailboxLockedOut ? [message('outage.mailboxLockedOut')] : []),
    ...(sendingStopped ? [message('outage.sendingStopped')] : []),
  ];
}

@Injectable()
export class AttentionRepository {
  constructor(private readonly database: Database) {}

  async outagesOf(blogId: string): Promise<Outages> {
    return (await this.database.row<Outages>(`SELECT ${OUTAGES}`, [blogId]))!;
  }

  /** In lower case. */
  async unreachableAddressesOf(blogId: string): Promise<Set<string>> {
    const rows = await this.database.rows<{ address: string }>(UNREACHABLE, [blogId]);
    return new Set(rows.map(({ address }) => address));
  }

  async ofBlog(blogId: string): Promise<Attention> {
    const attention = await this.database.row<Attention>(
      `WITH unreachable AS (${UNREACHABLE})
       SELECT ${OUTAGES},
         EXISTS (SELECT FROM mailboxes WHERE blog_id = $1 AND NOT paused AND health <> 'locked-out'
                 AND failing_since < now() - interval '15 minutes') mailbox_failing,
         EXISTS (SELECT FROM targets WHERE blog_id = $1 AND NOT paused AND (failing_since IS NOT NULL
                 OR EXISTS (SELECT FROM deliveries WHERE target_id = targets.id AND held_back))) target_failing,
         (SELECT count(*)::int FROM posts WHERE blog_id = $1 AND state = 'held') held_posts,
         (SELECT count(*)::int FROM turned_away WHERE blog_id = $1 AND state = 'left'
          AND NOT seen AND created_at > now() - interval '7 days') turned_away,
         (SELECT count(DISTINCT sender_id)::int FROM sender_addresses
          WHERE blog_id = $1 AND lower(address) IN (TABLE unreachable)) unreachable_senders,
         (SELECT count(*)::int FROM moderators
          WHERE blog_id = $1 AND lower(address) IN (TABLE unreachable)) unreachable_moderators`,
      [blogId],
    );
    return attention!;
  }
}
