import { Injectable } from '@nestjs/common';
import type { Blog } from '#libs/blogs';
import { Mailboxes } from '#libs/mailboxes';
import type { Mail } from '#libs/mails';
import { waysBackTo } from '#libs/notices';
import { Settings } from '#libs/settings';

/** Where a reply goes. Never to an address that a mail named: a reply quotes the link, so a forger would get it. */
@Injectable()
export class ReplyAddress {
  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly settings: Settings,
  ) {}

  /** The way that this mail came in, else any of the blog's. Null leaves the reply to `From`. */
  async for(blog: Blog, mail: Mail | null): Promise<string | null> {
    const { inbox, pipe } = waysBackTo(blog, this.settings);
    const mailbox = mail?.mailboxId ? await this.mailboxes.find(mail.mailboxId) : null;
    const fetched = mailbox && !mailbox.paused ? (mailbox.postingAddress ?? mailbox.address) : null;
    const sameWay = mail?.via === 'inbox' ? inbox : fetched;
    return sameWay ?? pipe ?? (await this.mailboxes.replyAddressOf(blog.id)) ?? inbox;
  }
}
