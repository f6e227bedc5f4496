import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { versionsOf } from '#libs/posts';
import { formatDateTimeWithZone } from '../layout/format.js';
import { button, heading, paragraph } from '../layout/sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import { rewriteSections } from '../composing/rewrite-sections.js';
import type { NoticeTemplate, NoticeContext, Skip, NoticeContent } from './template.js';

@Injectable()
export class ScheduledTemplate implements NoticeTemplate<'scheduled'> {
  constructor(private readonly previewLoader: PreviewLoader) {}

  async write(notice: Notice<'scheduled'>, { blog, t, reviewUrl }: NoticeContext): Promise<NoticeContent | Skip> {
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const { publishAt } = notice.details;
    if (versionsOf(post).scheduled !== revision.id || post.publishAt?.toISOString() !== publishAt) {
      return { skip: 'The post was no longer scheduled for that time by then.' };
    }
    const rewrite = await this.previewLoader.loadRewrite(t, { post, revision });
    const when = formatDateTimeWithZone(t, publishAt, blog.timeZone);
    const preheader = t(post.publishedRevisionId ? 'notice.scheduled.changes' : 'notice.scheduled.post', { when });
    return {
      label: t('notice.scheduled.label'),
      title: revision.title,
      preheader,
      mailId: post.mailId,
      link: reviewUrl,
      mayBePlain: !rewrite,
      sections: [
        heading(revision.title),
        paragraph(preheader),
        ...rewriteSections(t, rewrite),
        button(t('notice.scheduled.openButton'), reviewUrl),
      ],
    };
  }
}
