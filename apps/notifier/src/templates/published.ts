import { Injectable } from '@nestjs/common';
import { postUrl } from '#libs/blogs';
import { readMessage } from '#libs/i18n';
import type { Notice, NoticeDetails } from '#libs/notices';
import { Settings } from '#libs/settings';
import { button, heading, link, note, paragraph, replyHint } from '../layout/sections.js';
import { thumbnails } from '../layout/thumbnails.js';
import { conversionReport } from '../composing/conversion-report.js';
import { postByline } from '../composing/post-sections.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import type { NoticeTemplate, NoticeContext, Skip, NoticeContent } from './template.js';

const MESSAGES: Record<NoticeDetails['published']['cause'], string> = {
  reply: 'Your post is on the blog.',
  moderator: 'A moderator has approved your post, and it is on the blog.',
  schedule: 'The time that was set has come, and your post is on the blog.',
  trust: 'Your post is on the blog. You are a trusted sender, so it needed no review.',
};

@Injectable()
export class PublishedTemplate implements NoticeTemplate<'published'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly settings: Settings,
  ) {}

  async write(
    notice: Notice<'published'>,
    { blog, reviewUrl, canReply, t }: NoticeContext,
  ): Promise<NoticeContent | Skip> {
    const { post, revision } = await this.previewLoader.loadPost(notice);
    if (!post.publishedRevisionId || !post.slug) return { skip: 'The post had been taken down by then.' };
    const { cause } = notice.details;
    const preview = await this.previewLoader.load({ post, revision }, 'excerpt', blog.plainNotices);
    return {
      label: 'Published',
      title: revision.title,
      preheader: MESSAGES[cause],
      mailId: post.mailId,
      link: reviewUrl,
      sections: [
        heading(revision.title, postByline(preview, blog.timeZone)),
        thumbnails([...preview.thumbnails.values()].slice(0, 3)),
        paragraph(MESSAGES[cause]),
        button('See the post', postUrl(this.settings.publicUrl, blog, post.slug)),
        link('Undo or edit', reviewUrl),
        canReply && replyHint('Or reply *unpublish* to take it down.'),
        // Whoever replied has seen this report in the review notice. Other authors may have had none.
        ...(cause === 'reply' ? [] : conversionReport(preview, t)),
        cause === 'trust' && post.authentication && note(t(readMessage(post.authentication))),
      ],
    };
  }
}
