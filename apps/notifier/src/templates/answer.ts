import { Injectable } from '@nestjs/common';
import { readMessage } from '#libs/i18n';
import type { Notice } from '#libs/notices';
import { Settings } from '#libs/settings';
import { callout, heading, link, note } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { deletionNote } from './deletion-note.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

@Injectable()
export class AnswerTemplate implements NoticeTemplate<'answer'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly settings: Settings,
  ) {}

  async write(notice: Notice<'answer'>, context: NoticeContext): Promise<NoticeContent> {
    const { t, reviewUrl } = context;
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const { title } = revision;
    const { mailId, done, isLast } = notice.details;
    const says = readMessage(notice.details.says);
    const preheader = done ? t(says) : t('notice.answer.notChanged', { reason: says });
    return {
      label: t(done ? 'notice.answer.doneLabel' : 'notice.answer.notChangedLabel'),
      title,
      preheader,
      mailId,
      link: reviewUrl,
      sections: [
        heading(title),
        callout(preheader),
        deletionNote(post, this.settings, context),
        link(t('notice.openPostButton'), reviewUrl),
        isLast && note(t('notice.lastAnswer'), t('notice.lastAnswer')),
      ],
    };
  }
}
