import { Injectable } from '@nestjs/common';
import { Database, newId } from '#libs/database';
import { hashOfToken, isLinkToken } from '#libs/notices';
import { WorkRepository } from '#libs/work';
import { CONFIRMATION_DAYS, type Subscriber, type SubscriptionTerms } from './subscriber.js';

/** What the link in a confirmation mail stands for. */
export interface Confirmation {
  noticeId: string;
  subscriberId: string;
  terms: SubscriptionTerms;
  /** It is too old, or the subscription has ended since it was asked for. */
  expired: boolean;
  /** It has been used, or a later choice has taken its place. */
  settled: boolean;
}

@Injectable()
export class ConfirmationRepository {
  constructor(
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
  ) {}

  /** Ahead of every digest, since the reader is waiting. */
  async queue({ id: subscriberId, blogId, address }: Subscriber, terms: SubscriptionTerms): Promise<void> {
    const id = newId();
    await this.database.rows(
      `INSERT INTO notices (id, blog_id, kind, recipient, subscriber_id, details, source)
       VALUES ($1, $2, 'confirmation', $3, $4, $5, $6)`,
      [id, blogId, address, subscriberId, JSON.stringify(terms), `readers:${blogId}`],
    );
    this.workRepository.wake('digest', { id, priority: 0 });
  }

  async byLink(token: string): Promise<Confirmation | null> {
    if (!isLinkToken(token)) return null;
    return this.database.row<Confirmation>(
      `SELECT notice_id, subscriber_id, details terms,
         coalesce(coalesce(chosen_at, confirmed_at) >= notices.created_at, false) settled,
         notice_tokens.created_at < now() - $2 * interval '1 day' OR coalesce(ended_at > notices.created_at, false) expired
       FROM notice_tokens JOIN notices ON notices.id = notice_id JOIN subscribers ON subscribers.id = subscriber_id
       WHERE hash = $1 AND kind = 'confirmation'`,
      [hashOfToken(token), CONFIRMATION_DAYS],
    );
  }
}
