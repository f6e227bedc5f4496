import { Injectable } from '@nestjs/common';
import { Senders } from '#libs/blogs';
import type { MailHeaders } from '#libs/mime';
import type { Mail } from '../mail.js';

export type Admitted = Pick<Mail, 'kind' | 'senderId' | 'addressOnRecord'>;

export interface TurnedAway {
  turnedAway: 'no-mail' | 'own-notice' | 'not-for-posting' | 'stranger';
  reason: string;
}

export interface Doorway {
  blogId: string;
  /** In an everyday inbox, only mail sent to this address makes posts. */
  postingAddress?: string | null;
}

const RECIPIENT_HEADERS = ['to', 'cc', 'bcc', 'delivered-to', 'x-original-to', 'envelope-to', 'x-delivered-to'];

/** Decides from the headers alone, so mail that is not ours need never be downloaded. */
@Injectable()
export class Admission {
  constructor(private readonly senders: Senders) {}

  async decide(headers: MailHeaders, { blogId, postingAddress }: Doorway): Promise<Admitted | TurnedAway> {
    if (!headers.isMail) return { turnedAway: 'no-mail', reason: 'This is not a mail: it starts with no headers.' };
    if (headers.all('x-mailroll-notice').length > 0) {
      return { turnedAway: 'own-notice', reason: 'This is one of Mailroll’s own notices.' };
    }
    if (postingAddress && !isSentTo(postingAddress, headers)) {
      return { turnedAway: 'not-for-posting', reason: `This mail was not sent to ${postingAddress}.` };
    }
    const from = headers.from?.address;
    const sender = from ? await this.senders.allowed(blogId, from) : null;
    if (sender) return { kind: 'post', senderId: sender.id, addressOnRecord: sender.addressOnRecord };
    const reason = from ? `${from} is not an allowed sender of this blog.` : 'This mail names no sender.';
    return { turnedAway: 'stranger', reason };
  }
}

/** Here the `+suffix` counts: it is what sets the posting address apart. */
function isSentTo(postingAddress: string, headers: MailHeaders): boolean {
  const wanted = postingAddress.toLowerCase();
  return RECIPIENT_HEADERS.some((name) => headers.addresses(name).some(({ address }) => address === wanted));
}
