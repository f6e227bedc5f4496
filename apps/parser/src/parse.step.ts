import { Injectable } from '@nestjs/common';
import { Blogs } from '#libs/blogs';
import { type Mail, refusalNotice } from '#libs/mails';
import { checkMailSize, UnreadableMail } from '#libs/mime';
import { Notices } from '#libs/notices';
import { Drafting } from '#libs/posts';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { type Claim, Handles, lineageOf, type Step } from '#libs/work';
import { draftPost } from './draft-post.js';
import type { DraftContext } from './draft.js';
import { Closings } from './habits/closings.repository.js';
import { limitsOf } from './limits.js';
import { revisionContentOf } from './revision-content.js';

/** A raw mail → a draft and its originals. */
@Injectable()
@Handles('mail')
export class ParseStep implements Step<Mail> {
  readonly concurrency = 2;

  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
    private readonly blogs: Blogs,
    private readonly closings: Closings,
    private readonly drafting: Drafting,
    private readonly notices: Notices,
  ) {}

  async run(claim: Claim<Mail>): Promise<void> {
    const mail = claim.row;
    try {
      await this.makePost(claim);
    } catch (error) {
      if (!(error instanceof UnreadableMail)) throw error;
      const notice = refusalNotice(mail, error.message);
      await claim.refuse(error.message, async () => notice && this.notices.add(notice, lineageOf(mail)));
    }
  }

  private async makePost(claim: Claim<Mail>): Promise<void> {
    const mail = claim.row;
    const { id: mailId, blogId, senderId, addressOnRecord: author, rawKey } = mail;
    if (mail.kind !== 'post' || !author) return claim.refuse('Only a mail from an allowed sender makes a post.');
    if (!rawKey) return claim.refuse('The raw mail is no longer stored.');

    const context = await this.contextFor(mail);
    checkMailSize(mail.bytes, context.limits);
    const draft = await draftPost(await this.storage.read(rawKey), context);
    // Answering a machine could start a loop, so nobody is told.
    if (draft.automatic) return claim.refuse(`This is ${draft.automatic}, which never becomes a post.`);
    await claim.finish(async () => {
      await this.drafting.create({ blogId, mailId, senderId, author }, revisionContentOf(draft), lineageOf(mail));
      await this.closings.record(mail, draft.closing);
    });
  }

  private async contextFor(mail: Mail): Promise<DraftContext> {
    return {
      timeZone: (await this.blogs.get(mail.blogId)).timeZone,
      receivedAt: mail.createdAt,
      limits: limitsOf(this.settings),
      habits: await this.closings.habitsFor(mail),
      keep: (source) => this.storage.put(source),
    };
  }
}
