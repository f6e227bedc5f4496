import { Injectable } from '@nestjs/common';
import { BlogRepository, DeviceRepository, FIRST_BLOG_SLUG } from '#libs/blogs';
import { inEnglish } from '#libs/i18n';
import { Admission, Intake, type IntakeResult } from '#libs/mails';
import { prependBytes, splitHead } from '#libs/mime';
import { Settings } from '#libs/settings';
import { deviceSecretIn } from '#libs/tokens';
import { SmtpReplyError } from './smtp-reply-error.js';

/** The destination for an address that notices are sent from. It takes only replies and bounces, and names no blog. */
const REPLIES = 'answers';
/** A posting address that matches no mail, because no header can hold a line break. */
const NO_POSTING = '\n';

/**
 * Finds the blog for a recipient, and hands the mail to the intake. Nothing sends mail on, so the inbox cannot relay.
 */
@Injectable()
export class InboxRouter {
  constructor(
    private readonly blogs: BlogRepository,
    private readonly devices: DeviceRepository,
    private readonly admission: Admission,
    private readonly intake: Intake,
    private readonly settings: Settings,
  ) {}

  /** The id of the blog that a recipient stands for, with a device's secret after a space, or else `REPLIES`. */
  async destinationOf(recipient: string, fromThisMachine: boolean): Promise<string> {
    const deviceSecret = deviceSecretIn(recipient);
    if (deviceSecret) {
      const device = await this.devices.bySecret(deviceSecret);
      if (!device) throw new SmtpReplyError(550, '5.1.1 No device has this address. It may have been revoked.');
      return `${device.blogId} ${deviceSecret}`;
    }
    const secret = secretIn(recipient);
    const blog = secret ? await this.blogs.byInboxSecret(secret) : fromThisMachine ? await this.blogs.findOnly() : null;
    if (blog) return blog.id;
    if (await this.sendsNotices(recipient)) return REPLIES;
    throw new SmtpReplyError(550, '5.1.1 No blog has this address, and nothing is relayed.');
  }

  /** Resolves to the text of the 250 reply, and only once the mail is stored. */
  async receive(raw: AsyncIterable<Uint8Array>, destination: string): Promise<string> {
    const [blogId = '', deviceSecret] = destination.split(' ');
    const taken = await (destination === REPLIES
      ? this.receiveReply(raw)
      : this.intake.receive(raw, { blogId, deviceSecret, via: 'inbox' }));
    if (taken.outcome === 'turned-away') throw new SmtpReplyError(550, `5.7.1 ${inEnglish(taken.reason)}`);
    if (taken.outcome === 'deferred') {
      const [code, status] = taken.cause === 'blog-full' ? [452, '4.2.2'] : [450, '4.7.1'];
      throw new SmtpReplyError(code, `${status} ${inEnglish(taken.reason)} Try again later.`);
    }
    if (taken.outcome === 'refused') throw new SmtpReplyError(552, `5.3.4 ${inEnglish(taken.reason)}`);
    return `2.0.0 ${taken.outcome === 'stored' ? 'Stored' : 'Already stored'} as ${taken.mailId}`;
  }

  private async sendsNotices(address: string): Promise<boolean> {
    // The setting may be a bare address, or `Name <address>`.
    const usual = /([^<>]*)>?$/.exec(this.settings.mailFrom ?? '')?.[1];
    return address.toLowerCase() === usual?.toLowerCase() || this.blogs.anySendsFrom(address);
  }

  private async receiveReply(raw: AsyncIterable<Uint8Array>): Promise<IntakeResult> {
    const { head, headers, body } = await splitHead(raw);
    // A bounce may name its notice only in its body, and then goes to that notice's blog from any other.
    const blogId =
      (await this.admission.blogOfAnsweredNotice(headers)) ?? (await this.blogs.bySlug(FIRST_BLOG_SLUG))?.id;
    const taken =
      blogId &&
      (await this.intake.receive(prependBytes(head, body), { blogId, via: 'inbox', postingAddress: NO_POSTING }));
    if (taken && taken.outcome !== 'turned-away') return taken;
    throw new SmtpReplyError(
      550,
      "5.7.1 This address takes only replies to notices. Send posts to the blog's own address.",
    );
  }
}

/** The secret is the name before the @, or its suffix, as in `photos+post-…@example.org`. */
function secretIn(recipient: string): string | undefined {
  return /(?:^|\+)(post-[0-9a-f]{32})@[^@]*$/.exec(recipient.toLowerCase())?.[1];
}
