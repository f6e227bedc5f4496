import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { paragraph } from '../layout/pieces.js';
import { dayAndTime } from '../layout/wording.js';
import { askingFor } from '../writing/asking.js';
import { Relevance, REMOVED } from '../writing/relevance.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Skip, Wording } from './kind.js';

@Injectable()
export class ReminderKind implements Kind<'reminder'> {
  constructor(
    private readonly showing: Showing,
    private readonly relevance: Relevance,
  ) {}

  async write(notice: Notice<'reminder'>, occasion: Occasion): Promise<Wording | Skip> {
    const { post, revision } = await this.showing.postOf(notice);
    const by = await this.relevance.recipientOf(notice, post);
    if (!by) return { skip: REMOVED };
    const skip = await this.relevance.whySettled(notice, post, by);
    if (skip) return { skip };
    const { expiresAt, role } = notice.details;
    const teaser = `This draft${role === 'moderator' ? ` by ${post.author}` : ''} expires on ${dayAndTime(expiresAt, occasion.blog.timeZone)}.`;
    const shown = await this.showing.forConsent({ post, revision }, by, 'whole', occasion);
    return {
      label: 'Reminder',
      title: revision.title,
      teaser,
      mailId: post.mailId,
      link: occasion.reviewUrl,
      mayBePlain: shown.plain,
      pieces: askingFor(shown, occasion, [paragraph(`${teaser} This is the only reminder.`)]),
    };
  }
}
