import { Injectable } from '@nestjs/common';
import { AuditTrail, type Manager } from '#libs/blogs';
import { ConflictError, Database } from '#libs/database';
import { inEnglish } from '#libs/i18n';
import { operatorActor, type Post, ReviewRequester } from '#libs/posts';

@Injectable()
export class NoticeResender {
  constructor(
    private readonly reviewRequester: ReviewRequester,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  /** Sends a new review notice, which also releases a held post and reopens an expired one. */
  resend(postId: string, by: Manager): Promise<Post> {
    return this.database.transaction(async () => {
      const result = await this.reviewRequester.resendLink(postId, operatorActor(by.who));
      if (result.outcome === 'impossible') throw new ConflictError(`Cannot send a notice. ${inEnglish(result.reason)}`);
      await this.audit.record(by, 'notice resend', result.post);
      return result.post;
    });
  }
}
