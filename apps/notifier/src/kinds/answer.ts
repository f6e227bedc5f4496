import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { callout, heading, link } from '../layout/pieces.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Wording } from './kind.js';

@Injectable()
export class AnswerKind implements Kind<'answer'> {
  constructor(private readonly showing: Showing) {}

  async write(notice: Notice<'answer'>, { reviewUrl }: Occasion): Promise<Wording> {
    const { title } = (await this.showing.postOf(notice)).revision;
    const { mailId, done, says } = notice.details;
    const teaser = done ? says : `Your reply changed nothing. ${says}`;
    return {
      label: done ? 'Done' : 'Not changed',
      title,
      teaser,
      mailId,
      link: reviewUrl,
      pieces: [heading(title), callout(teaser), link('Open the post', reviewUrl)],
    };
  }
}
