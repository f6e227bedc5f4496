import { Injectable } from '@nestjs/common';
import { type Manager, RefusalError, SenderRepository, SenderService } from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { mailAddress } from '#libs/settings';
import { MailboxService } from '../mailbox-service.js';
import { MailboxRepository } from '../mailbox.repository.js';
import { FetcherClient } from '../operations/fetcher-client.js';
import type { TurnedAwayMail } from './turned-away-mail.js';
import { TurnedAwayMailRepository } from './turned-away-mail.repository.js';

/** Lets in mail that was turned away, as when an author wrote from the wrong one of their addresses. */
@Injectable()
export class TurnedAwayService {
  constructor(
    private readonly turnedAway: TurnedAwayMailRepository,
    private readonly senders: SenderRepository,
    private readonly senderService: SenderService,
    private readonly fetcherClient: FetcherClient,
    private readonly mailboxes: MailboxRepository,
    private readonly mailboxService: MailboxService,
    private readonly database: Database,
  ) {}

  /** Allows the mail's sender, as a new one or as an address of `senderId`, and fetches all their turned-away mail. */
  async allowSenderAndRefetch(
    mail: TurnedAwayMail,
    by: Manager,
    senderId?: string,
  ): Promise<{ senderId: string; mails: number }> {
    const result = await this.database.transaction(async () => {
      const allowed =
        (await this.senders.findAllowed(mail.blogId, mail.sender))?.id ?? (await this.allow(mail, by, senderId));
      const mailboxIds = await this.turnedAway.markWantedBySender(mail.blogId, mail.sender);
      for (const id of new Set(mailboxIds)) {
        const mailbox = await this.mailboxes.find(id);
        const problem = mailbox && (await this.mailboxService.privacyProblemOf(mailbox));
        if (problem) throw new RefusalError(problem);
        await this.mailboxes.requestFetch(id);
      }
      return { senderId: allowed, mails: mailboxIds.length };
    });
    void this.fetcherClient.requestRebalance();
    return result;
  }

  private async allow({ blogId, sender: address }: TurnedAwayMail, by: Manager, senderId?: string): Promise<string> {
    // A stranger wrote this, and `@example.org` would allow a whole domain.
    if (!mailAddress.safeParse(address).success) throw new RefusalError(message('owner.refusal.noAddressToAllow'));
    if (!senderId) return (await this.senderService.add(blogId, { addresses: [address] }, by)).id;
    const sender = await this.senders.find(blogId, senderId);
    if (!sender) throw new RefusalError(message('owner.refusal.noSuchSender', { id: senderId }));
    await this.senderService.change(sender, { addresses: [...sender.addresses, address] }, by);
    return senderId;
  }
}
