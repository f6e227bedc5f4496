import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { Settings } from '#libs/settings';
import { callout, heading, link, note } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { deletionNote } from './deletion-note.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

export const LAST_ANSWER = 'For a day, further replies that change nothing get no answer. A clear command still works.';

@Injectable()
export class AnswerTemplate implements NoticeTemplate<'answer'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly settings: Settings,
  ) {}

  async write(notice: Notice<'answer'>, context: NoticeContext): Promise<NoticeContent> {
    const { reviewUrl } = context;
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const { title } = revision;
    const { mailId, done, says, isLast } = notice.details;
    const preheader = done ? says : `Your reply changed nothing. ${says}`;
    return {
      label: done ? 'Done' : 'Not changed',
      title,
      preheader,
      mailId,
      link: reviewUrl,
      sections: [
        heading(title),
        callout(preheader),
        deletionNote(post, this.settings, context),
        link('Open the post', reviewUrl),
        isLast && note(LAST_ANSWER, LAST_ANSWER),
      ],
    };
  }
}
