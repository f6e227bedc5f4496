import { Injectable } from '@nestjs/common';
import type { MessageCode } from '#libs/i18n';
import type { Notice, NoticeDetails } from '#libs/notices';
import { html } from '#libs/rendering';
import { Settings } from '#libs/settings';
import { callout, heading, paragraph } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { deletionNote } from './deletion-note.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

const MESSAGES: Record<NoticeDetails['rejected']['what'], MessageCode> = {
  post: 'notice.rejected.post',
  changes: 'notice.rejected.changes',
  takedown: 'notice.rejected.takedown',
  schedule: 'notice.calledOff.post',
  scheduledChanges: 'notice.calledOff.changes',
};

const LABELS: Record<NoticeDetails['rejected']['what'], MessageCode> = {
  post: 'notice.rejected.label',
  changes: 'notice.rejected.changesLabel',
  takedown: 'notice.rejected.takedownLabel',
  schedule: 'notice.calledOff.label',
  scheduledChanges: 'notice.calledOff.label',
};

@Injectable()
export class RejectedTemplate implements NoticeTemplate<'rejected'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly settings: Settings,
  ) {}

  async write(notice: Notice<'rejected'>, context: NoticeContext): Promise<NoticeContent> {
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const { what, reason } = notice.details;
    const { t } = context;
    const preheader = t(MESSAGES[what]);
    return {
      label: t(LABELS[what]),
      title: revision.title,
      preheader,
      mailId: post.mailId,
      sections: [
        heading(revision.title),
        paragraph(reason ? `${preheader} ${t('notice.rejected.reasonFollows')}` : preheader),
        reason && callout(reason, html`<div dir="auto">${reason}</div>`),
        deletionNote(post, this.settings, context),
      ],
    };
  }
}
