import { Injectable } from '@nestjs/common';
import { Blogs, Senders } from '#libs/blogs';
import { Mailboxes } from '#libs/mailboxes';
import { authenticateMail, type Authentication, type Mail, resolverAt } from '#libs/mails';
import type { MailHeaders } from '#libs/mime';
import { pipeAddressOf } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage } from '#libs/storage';
import { RawMails } from './raw-mails.js';

/** Checks who sent a stored mail. It may wait for DNS, so call it outside a transaction. */
@Injectable()
export class Authenticating {
  constructor(
    private readonly storage: Storage,
    private readonly rawMails: RawMails,
    private readonly blogs: Blogs,
    private readonly senders: Senders,
    private readonly mailboxes: Mailboxes,
    private readonly settings: Settings,
  ) {}

  /** Here `maySkipReview` also means that the sender is trusted, and that the mail is no import or replay. */
  async check(mail: Mail, rawKey: string): Promise<Authentication> {
    const { headers } = await this.rawMails.startOf(rawKey);
    const mailbox = mail.mailboxId ? await this.mailboxes.find(mail.mailboxId) : null;
    return authenticateMail({
      headers,
      raw: () => this.storage.read(rawKey),
      providerHost: mailbox?.host ?? null,
      // With no address of its own to find in the mail, no blog lets it skip review.
      ownAddresses: (await this.mayBeTrusted(mail)) ? await this.ownAddresses(mail.blogId, headers) : [],
      now: mail.createdAt,
      resolver: resolverAt(this.settings.dnsServers),
    });
  }

  private async mayBeTrusted({ via, replayedAt, senderId, sender }: Mail): Promise<boolean> {
    if (via === 'import' || replayedAt || !senderId) return false;
    return (await this.senders.withAddress(senderId, sender))?.trusted ?? false;
  }

  private async ownAddresses(blogId: string, headers: MailHeaders): Promise<string[]> {
    const blog = await this.blogs.get(blogId);
    const pipe = pipeAddressOf(blog, this.settings);
    // At whatever domain, an address with the blog's secret in it was meant for the blog.
    const secret = [...headers.addresses('to'), ...headers.addresses('cc')]
      .map(({ address }) => address)
      .filter((address) => address.includes(`${blog.inboxSecret}@`));
    return [...(await this.mailboxes.ownAddressesOf(blogId)), ...secret, ...(pipe ? [pipe] : [])];
  }
}
