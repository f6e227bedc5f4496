import { Injectable } from '@nestjs/common';
import { AuditTrail, type Blog, MailAllowance, type Manager, RefusalError, singleLine } from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { Settings } from '#libs/settings';
import { parseSubscriberAddress } from './parse-address.js';
import { subscriptionsEnabled } from './signup-policy.js';
import { type Signup, SignupService } from './signup.service.js';
import type { Subscriber } from './subscriber.js';
import { SubscriberRepository } from './subscriber.repository.js';

export const subscriberAddress = singleLine(254)
  .overwrite((typed) => parseSubscriberAddress(typed) ?? typed)
  .refine((typed) => parseSubscriberAddress(typed) !== null, 'must be a mail address, such as name@example.org');

export type SubscriberChanges = Partial<Pick<Subscriber, 'frequency' | 'language'>>;

export type NewSubscriber = Signup & { confirmed: boolean };

/** What an owner or a token does to readers. The audit trail names them by id, so that an address can be erased. */
@Injectable()
export class SubscriberService {
  constructor(
    private readonly subscribers: SubscriberRepository,
    private readonly signups: SignupService,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Sends a confirmation mail, unless the reader has `confirmed` elsewhere. Returns their id. */
  add(blog: Blog, { confirmed, ...signup }: NewSubscriber, by: Manager): Promise<string> {
    return this.database.transaction(async () => {
      if (!confirmed && !subscriptionsEnabled(this.settings))
        throw new RefusalError(message('owner.refusal.noReaderMail', { setting: 'SMTP_URL' }));
      const { id, state, confirmedAt, vouched } = await this.subscribers.ensure(
        blog.id,
        signup.address,
        signup.frequency,
      );
      await (confirmed ? this.signups.addConfirmed(blog, signup) : this.signups.invite(blog, signup));
      if (!confirmed || state !== 'active') await this.allowance.spend(blog.id, [signup.address], by);
      if (confirmed && by.limited && state !== 'active' && (vouched || !confirmedAt)) await this.vouchFor(blog, id);
      const details = { frequency: signup.frequency, language: signup.language };
      await this.audit.record(by, confirmed ? 'subscriber add' : 'subscriber invite', { id, blogId: blog.id }, details);
      return id;
    });
  }

  /** For a subscription that a new password paused or a bounce ended. */
  async resume(blog: Blog, { address, frequency, confirmedAt }: Subscriber, by: Manager): Promise<void> {
    if (!confirmedAt) throw new RefusalError(message('owner.refusal.neverConfirmed', { address }));
    await this.add(blog, { address, frequency, confirmed: true }, by);
  }

  change(subscriber: Subscriber, changes: SubscriberChanges, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.subscribers.update(subscriber.id, changes);
      await this.audit.record(by, 'subscriber change', subscriber, changes);
    });
  }

  unsubscribe(subscriber: Subscriber, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.subscribers.unsubscribe(subscriber.id);
      await this.audit.record(by, 'subscriber unsubscribe', subscriber);
    });
  }

  remove(subscriber: Subscriber, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      await this.subscribers.remove(subscriber.id);
      await this.audit.record(by, 'subscriber remove', subscriber);
    });
  }

  /** Such a reader gets every digest, so a daily limit alone would let their number grow without end. */
  private async vouchFor(blog: Blog, id: string): Promise<void> {
    const limit = this.settings.invitationLimit;
    await this.subscribers.update(id, { vouched: true });
    await this.database.lock(`vouched readers of ${blog.id}`);
    if (limit === null || (await this.subscribers.countVouched(blog.id)) <= limit) return;
    throw new RefusalError(message('owner.refusal.tooManyVouched', { limit }), 'over-limit');
  }
}
