import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { paragraph } from '../layout/pieces.js';
import { dayAndTime } from '../layout/wording.js';
import { askingFor, thumbnailsWanted, whySettled } from '../writing/asking.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Skip, Wording } from './kind.js';

@Injectable()
export class ReminderKind implements Kind<'reminder'> {
  constructor(private readonly showing: Showing) {}

  async write(notice: Notice<'reminder'>, occasion: Occasion): Promise<Wording | Skip> {
    const { post, revision } = await this.showing.postOf(notice);
    const skip = whySettled(post, revision.id) ?? (await this.showing.whyNotFor(notice, post));
    if (skip) return { skip };
    const { expiresAt, role } = notice.details;
    const teaser = `This draft${role === 'moderator' ? ` by ${post.author}` : ''} expires on ${dayAndTime(expiresAt, occasion.blog.timeZone)}.`;
    const shown = await this.showing.show(revision, thumbnailsWanted(occasion));
    return {
      label: 'Reminder',
      title: revision.title,
      teaser,
      mailId: post.mailId,
      link: occasion.reviewUrl,
      pieces: askingFor(shown, occasion, [paragraph(`${teaser} This is the only reminder.`)]),
    };
  }
}
