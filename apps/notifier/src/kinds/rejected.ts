import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { callout, heading, paragraph } from '../layout/pieces.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Wording } from './kind.js';

@Injectable()
export class RejectedKind implements Kind<'rejected'> {
  constructor(private readonly showing: Showing) {}

  async write(notice: Notice<'rejected'>): Promise<Wording> {
    const { post, revision } = await this.showing.postOf(notice);
    const { reason, takenDown } = notice.details;
    const teaser = takenDown ? 'A moderator has taken your post off the blog.' : 'A moderator has turned this down.';
    return {
      label: takenDown ? 'Taken down' : 'Rejected',
      title: revision.title,
      teaser,
      mailId: post.mailId,
      pieces: [heading(revision.title), paragraph(reason ? `${teaser} Their reason:` : teaser), reason && callout(reason)],
    };
  }
}
