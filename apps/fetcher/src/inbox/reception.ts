import { Injectable } from '@nestjs/common';
import { Blogs } from '#libs/blogs';
import { Intake } from '#libs/mails';
import { Refusal } from './refusal.js';

/** Whose a mail is, and what becomes of it. Nothing here sends mail on, so the inbox cannot relay. */
@Injectable()
export class Reception {
  constructor(
    private readonly blogs: Blogs,
    private readonly intake: Intake,
  ) {}

  /** The id of the blog that a recipient stands for. */
  async destinationOf(recipient: string, fromThisMachine: boolean): Promise<string> {
    const secret = secretIn(recipient);
    const blog = secret ? await this.blogs.byInboxSecret(secret) : fromThisMachine ? await this.blogs.sole() : null;
    if (blog) return blog.id;
    throw new Refusal(550, '5.1.1 No blog has this address, and nothing is relayed.');
  }

  /** Resolves, with the words for the 250, only once the mail is stored. */
  async receive(raw: AsyncIterable<Uint8Array>, blogId: string): Promise<string> {
    const taken = await this.intake.take(raw, { blogId, via: 'inbox' });
    if (taken.outcome === 'turned-away') throw new Refusal(550, `5.7.1 ${taken.reason}`);
    if (taken.outcome === 'refused') throw new Refusal(552, `5.3.4 ${taken.reason}`);
    return `2.0.0 ${taken.outcome === 'stored' ? 'Stored' : 'Already stored'} as ${taken.mailId}`;
  }
}

/** The secret is the name before the @, or its suffix, as in `photos+post-…@example.org`. */
function secretIn(recipient: string): string | undefined {
  return /(?:^|\+)(post-[0-9a-f]{32})@[^@]*$/.exec(recipient.toLowerCase())?.[1];
}
