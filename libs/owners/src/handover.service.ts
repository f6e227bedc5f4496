import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  type Blog,
  BlogRepository,
  canonicalAddress,
  isSharedAddress,
  LOCAL_SENDER,
  MailAllowance,
  type Manager,
  RefusalError,
} from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { NoticeRepository } from '#libs/notices';
import { type Handover, HandoverRepository } from './handover.repository.js';
import { ownerWorkOrigin } from './work-origin.js';

export function handoverUrl(publicUrl: string, token: string): string {
  return `${publicUrl}/-/handover/${token}`;
}

/** Gives a blog to a new owner, once that address has said yes. */
@Injectable()
export class HandoverService {
  constructor(
    private readonly handovers: HandoverRepository,
    private readonly blogs: BlogRepository,
    private readonly notices: NoticeRepository,
    private readonly allowance: MailAllowance,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  async offer(blog: Blog, address: string, by: Manager): Promise<Handover> {
    if (blog.ownerAddress && canonicalAddress(address) === canonicalAddress(blog.ownerAddress)) {
      throw new RefusalError(message('owner.refusal.alreadyOwner', { address }), 'conflict', 'address');
    }
    if (address === LOCAL_SENDER || isSharedAddress(address)) {
      throw new RefusalError(message('owner.refusal.unreachable', { address }), 'invalid', 'address');
    }
    return this.database.transaction(async () => {
      await this.database.lock(`handover of ${blog.id}`);
      const justOffered = await this.handovers.findJustOffered(blog.id, address);
      if (justOffered) return justOffered;
      await this.allowance.spend(blog.id, [address], by);
      const handover = await this.handovers.replace(blog.id, address);
      const details = { handoverId: handover.id };
      await this.notices.add(
        { kind: 'handover', blogId: blog.id, recipient: address, details },
        ownerWorkOrigin(blog.id),
      );
      await this.audit.record(by, 'owner offer', blog, { address });
      return handover;
    });
  }

  withdraw(blog: Blog, by: Manager): Promise<void> {
    return this.database.transaction(async () => {
      const withdrawn = await this.handovers.remove(blog.id);
      if (withdrawn) await this.audit.record(by, 'owner withdraw', blog, { address: withdrawn.address });
    });
  }

  /** Rights are looked up on each request, so the former owner's end here. It does nothing if the offer has ended. */
  accept({ id, blogId, address }: Handover): Promise<void> {
    return this.database.transaction(async () => {
      // In the order in which a change of the blog takes these locks.
      await this.database.rows('SELECT FROM blogs WHERE id = $1 FOR NO KEY UPDATE', [blogId]);
      if (!(await this.handovers.remove(blogId, id))) return;
      const { ownerAddress: former } = await this.blogs.get(blogId);
      const blog = await this.blogs.update(blogId, { ownerAddress: address });
      await this.allowance.markProved(blogId, address);
      await this.audit.record({ who: address, how: 'link', limited: true }, 'owner accept', blog, { address, former });
      for (const recipient of former ? [address, former] : [address]) {
        await this.notices.add(
          { kind: 'new-owner', blogId, recipient, details: { owner: address } },
          ownerWorkOrigin(blogId),
        );
      }
    });
  }
}
