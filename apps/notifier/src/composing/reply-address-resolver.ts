import { text } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { PostingAddressFinder } from '#libs/authors';
import { type Blog, BlogRepository } from '#libs/blogs';
import { MailboxRepository } from '#libs/mailboxes';
import type { Mail } from '#libs/mails';
import { secretAddressOf } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';

const HEAD_BYTES = 32 * 1024;

/** Where a reply goes. Never to an address that a mail named: a reply quotes the link, so a forger would get it. */
@Injectable()
export class ReplyAddressResolver {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly mailboxRepository: MailboxRepository,
    private readonly postingAddresses: PostingAddressFinder,
    private readonly storage: Storage,
    private readonly settings: Settings,
  ) {}

  /** The address that this mail came in by, else any of the blog's. Null leaves the reply to `From`. */
  async resolve(blog: Blog, mail: Mail | null): Promise<string | null> {
    return (mail && (await this.inboundAddressOf(mail, blog))) ?? this.postingAddresses.find(blog);
  }

  private async inboundAddressOf(mail: Mail, blog: Blog): Promise<string | null> {
    if (mail.via === 'inbox')
      return (await this.cameBySecret(mail, blog)) ? secretAddressOf(blog, this.settings) : null;
    const mailbox = mail.mailboxId ? await this.mailboxRepository.find(mail.mailboxId) : null;
    return mailbox && !mailbox.paused ? (mailbox.postingAddress ?? mailbox.address) : null;
  }

  /** A sole blog also takes what a mail server on this machine passes on, and then its secret address may lead nowhere. */
  private async cameBySecret({ rawKey, bytes }: Mail, blog: Blog): Promise<boolean> {
    if (this.settings.inboxDomain || !(await this.blogs.findOnly())) return true;
    if (!rawKey) return false;
    const head = await text(await this.storage.read(rawKey, { start: 0, end: Math.min(bytes, HEAD_BYTES) - 1 }));
    return head.toLowerCase().includes(blog.inboxSecret);
  }
}
