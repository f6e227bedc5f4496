import { Injectable } from '@nestjs/common';
import type { Notice, NoticeDetails } from '#libs/notices';
import { Settings } from '#libs/settings';
import { callout, heading, paragraph } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { deletionNote } from './deletion-note.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

const MESSAGES: Record<NoticeDetails['rejected']['what'], string> = {
  post: 'Someone who looks after the blog has turned this post down.',
  changes: 'Someone who looks after the blog has turned your changes down. The post stays as it was.',
  takedown: 'Someone who looks after the blog has taken your post down.',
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
    const preheader = MESSAGES[what];
    return {
      label: what === 'takedown' ? 'Taken down' : 'Rejected',
      title: revision.title,
      preheader,
      mailId: post.mailId,
      sections: [
        heading(revision.title),
        paragraph(reason ? `${preheader} Their reason:` : preheader),
        reason && callout(reason),
        deletionNote(post, this.settings, context),
      ],
    };
  }
}
