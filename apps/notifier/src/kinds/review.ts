import { Injectable } from '@nestjs/common';
import { comparedForm } from '#libs/blogs';
import { type Notice, Turns } from '#libs/notices';
import { Posts } from '#libs/posts';
import { Settings } from '#libs/settings';
import { button, heading, note, paragraph } from '../layout/pieces.js';
import { counted } from '../layout/wording.js';
import { accountOf } from '../writing/accounting.js';
import { askingFor, thumbnailsWanted, whySettled } from '../writing/asking.js';
import { Showing } from '../writing/showing.js';
import type { Kind, Occasion, Skip, Wording } from './kind.js';

@Injectable()
export class ReviewKind implements Kind<'review'> {
  constructor(
    private readonly showing: Showing,
    private readonly posts: Posts,
    private readonly turns: Turns,
    private readonly settings: Settings,
  ) {}

  /** Each moderator's notices are counted apart, so that having several does not use up a sender's hour. */
  async wait({ id, postId, recipient, details }: Notice<'review'>): Promise<number> {
    const { senderLimit } = this.settings;
    const post = senderLimit && postId && (await this.posts.find(postId));
    if (!post) return 0;
    const sender = post.senderId ?? comparedForm(post.author);
    return this.turns.waitFor(id, details.role === 'moderator' ? `${sender} ${recipient}` : sender, senderLimit);
  }

  async write(notice: Notice<'review'>, occasion: Occasion): Promise<Wording | Skip> {
    const { role, cause } = notice.details;
    const moderator = role === 'moderator';
    const { post, revision } = await this.showing.postOf(notice);
    const removed = await this.showing.whyNotFor(notice, post);
    if (removed) return { skip: removed };
    const about = { title: revision.title, mailId: post.mailId, link: occasion.reviewUrl };
    const settled = whySettled(post, revision.id);
    if (settled && cause !== 'again') return { skip: settled };
    if (settled) {
      const teaser = `Here is a new link to this post, which is ${post.state}.`;
      const pieces = [heading(revision.title), paragraph(teaser), button('Open the post', occasion.reviewUrl)];
      return { ...about, label: 'New link', teaser, pieces };
    }

    const shown = await this.showing.show(revision, thumbnailsWanted(occasion));
    const changed = post.publishedRevisionId
      ? 'The post has changed. Readers see the earlier version until you publish this one.'
      : 'The post has changed, so it needs a new yes.';
    const why = [
      moderator && paragraph(`Sent by ${post.author}.`),
      cause === 'changed' && paragraph(changed),
      cause === 'again' &&
        paragraph('This is the post as it stands now, with a new link. This version is not published yet.'),
    ];
    return {
      ...about,
      label: moderator ? 'To moderate' : 'Ready to publish',
      teaser: 'Nothing shows on the blog until you say so.',
      pieces: [
        ...askingFor(shown, occasion, why),
        ...accountOf(shown),
        post.authentication && note(post.authentication, post.authentication),
        note(
          `${moderator ? '' : 'If you did not send this, do nothing: it stays private. '}The link works for ${counted(this.settings.linkDays, 'day')}, and for anyone who has it, so do not forward this mail.`,
        ),
      ],
    };
  }
}
