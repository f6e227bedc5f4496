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
  /** Of the last week, since a stranger's mail stays turned away for good. */
  turnedAway: number;
}

const OUTAGES = `
  EXISTS (SELECT FROM mailboxes WHERE blog_id = $1 AND NOT paused AND health = 'locked-out') mailbox_locked_out,
  EXISTS (
    SELECT FROM notices WHERE blog_id = $1 AND (due_at IS NOT NULL OR state = 'parked')
      AND failing_since < now() - interval '1 minute'
      AND failing_since > coalesce(
        (SELECT finished_at FROM notices WHERE outcome = 'sent' ORDER BY id DESC LIMIT 1), '-infinity')
  ) sending_stopped`;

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

  async ofBlog(blogId: string): Promise<Attention> {
    const attention = await this.database.row<Attention>(
      `SELECT ${OUTAGES},
         EXISTS (SELECT FROM mailboxes WHERE blog_id = $1 AND NOT paused AND health <> 'locked-out'
                 AND failing_since < now() - interval '15 minutes') mailbox_failing,
         EXISTS (SELECT FROM targets WHERE blog_id = $1 AND NOT paused AND (failing_since IS NOT NULL
                 OR EXISTS (SELECT FROM deliveries WHERE target_id = targets.id AND held_back))) target_failing,
         (SELECT count(*)::int FROM posts WHERE blog_id = $1 AND state = 'held') held_posts,
         (SELECT count(*)::int FROM turned_away WHERE blog_id = $1 AND state = 'left'
          AND created_at > now() - interval '7 days') turned_away`,
      [blogId],
    );
    return attention!;
  }
}
