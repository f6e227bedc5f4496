import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  MailAllowance,
  type Manager,
  type Moderator,
  noticeAddressOf,
  RefusalError,
  type SenderWithAddresses,
} from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { NoticeRepository } from '#libs/notices';
import { ownerWorkOrigin } from './work-origin.js';

/** Mails a sender how to post, or a moderator how to moderate. They have their rights with or without it. */
@Injectable()
export class InvitationService {
  constructor(
    private readonly notices: NoticeRepository,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  async inviteSender(sender: SenderWithAddresses, by: Manager): Promise<void> {
    const address = noticeAddressOf(sender);
    if (!address) throw new RefusalError(message('owner.refusal.unreachable', { address: sender.addresses }));
    await this.invite('sender', sender, address, by);
  }

  inviteModerator(moderator: Moderator, by: Manager): Promise<void> {
    return this.invite('moderator', moderator, moderator.address, by);
  }

  private invite(
    role: 'sender' | 'moderator',
    person: { id: string; blogId: string },
    address: string,
    by: Manager,
  ): Promise<void> {
    const { blogId } = person;
    return this.database.transaction(async () => {
      await this.allowance.spend(blogId, [address], by);
      await this.notices.add(
        { kind: 'invitation', blogId, recipient: address, details: { role } },
        ownerWorkOrigin(blogId),
      );
      await this.audit.record(by, `${role} invite`, person, { address });
    });
  }
}
