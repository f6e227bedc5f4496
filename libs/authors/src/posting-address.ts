import { Injectable } from '@nestjs/common';
import type { Blog } from '#libs/blogs';
import { MailboxRepository } from '#libs/mailboxes';
import { pipeAddressOf, secretAddressOf } from '#libs/notices';
import { Settings } from '#libs/settings';

@Injectable()
export class PostingAddressFinder {
  constructor(
    private readonly mailboxes: MailboxRepository,
    private readonly settings: Settings,
  ) {}

  /** Where authors send their posts. Null if no address is known to reach the blog. */
  async find(blog: Blog): Promise<string | null> {
    return (
      pipeAddressOf(blog, this.settings) ??
      (await this.mailboxes.replyAddressOf(blog.id)) ??
      (this.settings.inboxDomain ? secretAddressOf(blog, this.settings) : null)
    );
  }
}

/** A mail app may read a bare plus as a space. */
export function mailtoUrl(address: string): string {
  return `mailto:${encodeURIComponent(address).replace('%40', '@')}`;
}
