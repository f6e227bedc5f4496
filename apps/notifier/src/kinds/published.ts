import { Injectable } from '@nestjs/common';
import { postUrl } from '#libs/blogs';
import type { Notice, NoticeDetails } from '#libs/notices';
import { Settings } from '#libs/settings';
import { button, heading, link, note, paragraph, replyWith } from '../layout/pieces.js';
import { thumbnails } from '../layout/thumbnails.js';
import { accountOf } from '../writing/accounting.js';
import { factsOf } from '../writing/post-pieces.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Skip, Wording } from './kind.js';

const HOW: Record<NoticeDetails['published']['cause'], string> = {
  reply: 'Your post is on the blog.',
  moderator: 'A moderator has approved your post, and it is on the blog.',
  schedule: 'The time that was set has come, and your post is on the blog.',
  trust: 'Your post is on the blog. You are a trusted sender, so it needed no review.',
};

@Injectable()
export class PublishedKind implements Kind<'published'> {
  constructor(
    private readonly showing: Showing,
    private readonly settings: Settings,
  ) {}

  async write(notice: Notice<'published'>, { blog, reviewUrl, canReply }: Occasion): Promise<Wording | Skip> {
    const { post, revision } = await this.showing.postOf(notice);
    if (!post.publishedRevisionId || !post.slug) return { skip: 'The post had been taken down by then.' };
    const { cause } = notice.details;
    const shown = await this.showing.show({ post, revision }, 'glimpse', blog.plainNotices);
    return {
      label: 'Published',
      title: revision.title,
      teaser: HOW[cause],
      mailId: post.mailId,
      link: reviewUrl,
      pieces: [
        heading(revision.title, factsOf(shown, blog.timeZone)),
        thumbnails([...shown.thumbnails.values()].slice(0, 3)),
        paragraph(HOW[cause]),
        button('See the post', postUrl(this.settings.publicUrl, blog, post.slug)),
        link('Undo or edit', reviewUrl),
        canReply && replyWith('Or reply *unpublish* to take it down.'),
        // Whoever replied has had the account already. The others may have had no review notice.
        ...(cause === 'reply' ? [] : accountOf(shown)),
        cause === 'trust' && post.authentication && note(post.authentication),
      ],
    };
  }
}
