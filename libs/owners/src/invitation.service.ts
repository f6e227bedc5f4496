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
import { Database, isSecondTap } from '#libs/database';
import { message } from '#libs/i18n';
import { NoticeRepository } from '#libs/notices';
import { ownerWorkOrigin } from './work-origin.js';

type Role = 'sender' | 'moderator';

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

  /** Runs `addAndInvite`, unless this is the second tap on its button, which would be refused as a duplicate. */
  once(blogId: string, role: Role, address: string, addAndInvite: () => Promise<void>): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.lock(`invitations of ${blogId}`);
      const justInvited = await this.database.row(
        `SELECT FROM notices JOIN ${role === 'sender' ? 'sender_addresses' : 'moderators'} person USING (blog_id)
         WHERE recipient = $2 AND blog_id = $1 AND kind = 'invitation' AND details->>'role' = $3
           AND person.address = $2 AND ${isSecondTap('notices.created_at')}`,
        [blogId, address, role],
      );
      if (!justInvited) await addAndInvite();
    });
  }

  private invite(role: Role, person: { id: string; blogId: string }, address: string, by: Manager): Promise<void> {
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
