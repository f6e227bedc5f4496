import { Injectable } from '@nestjs/common';
import { canonicalAddress } from '#libs/blogs';
import { readMessage } from '#libs/i18n';
import { type Notice, SendSlotRepository } from '#libs/notices';
import { isWithdrawn, PostRepository, TOO_LARGE_FOR_REPLY } from '#libs/posts';
import { Settings } from '#libs/settings';
import { counted } from '#libs/text';
import { button, heading, note, paragraph, HORIZONTAL_RULE } from '../layout/sections.js';
import { conversionReport } from '../composing/conversion-report.js';
import { consentRequest } from '../composing/consent-request.js';
import { excerptSections, fullPostSections } from '../composing/post-sections.js';
import { RelevanceChecker, RECIPIENT_REMOVED } from '../composing/relevance-checker.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import type { NoticeTemplate, NoticeContext, Skip, NoticeContent } from './template.js';

@Injectable()
export class ReviewTemplate implements NoticeTemplate<'review'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly relevanceChecker: RelevanceChecker,
    private readonly posts: PostRepository,
    private readonly sendSlotRepository: SendSlotRepository,
    private readonly settings: Settings,
  ) {}

  /** Each moderator's notices are counted apart, so that having several does not use up a sender's hour. */
  async delayMs({ id, postId, recipient, details }: Notice<'review'>): Promise<number> {
    const { senderLimit } = this.settings;
    const post = senderLimit && postId && (await this.posts.find(postId));
    if (!post) return 0;
    const sender = post.senderId ?? canonicalAddress(post.author);
    return this.sendSlotRepository.reserve(
      id,
      details.role === 'moderator' ? `${sender} ${recipient}` : sender,
      senderLimit,
    );
  }

  async write(notice: Notice<'review'>, context: NoticeContext): Promise<NoticeContent | Skip> {
    const { role, cause } = notice.details;
    const moderator = role === 'moderator';
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const by = await this.relevanceChecker.recipientRole(notice, post);
    if (!by) return { skip: RECIPIENT_REMOVED };
    const settled = await this.relevanceChecker.whySettled(notice, post, by);
    if (settled && cause !== 'again') return { skip: settled };

    const extent = cause === 'new' && !context.linksAreLocal ? 'excerpt' : 'whole';
    const shown = await this.previewLoader.loadForConsent({ post, revision }, by, extent, context);
    const sender = post.authentication && context.t(readMessage(post.authentication));
    const about = { title: revision.title, mailId: post.mailId, link: context.reviewUrl, mayBePlain: shown.plain };
    if (settled) {
      const preheader = `${settled} Here is a new link to it.`;
      const sections = [heading(revision.title), paragraph(preheader), button('Open the post', context.reviewUrl)];
      return {
        ...about,
        label: 'New link',
        preheader,
        sections: [...sections, ...(shown.extent === 'whole' ? fullPostSections : excerptSections)(shown)],
      };
    }

    const why = [
      moderator && `Sent by ${post.author}.`,
      cause === 'changed' && 'The post has changed, so it needs a new yes.',
      cause === 'again' && 'This is the post as it stands now, with a new link.',
      isWithdrawn(post) && `It was ${post.state}, and stays so until you publish it.`,
      post.publishedRevisionId && 'Readers still see the earlier version.',
      by.needsModerator && (post.submitted ? 'It is with the moderators.' : 'After you, a moderator decides.'),
    ].filter(Boolean);
    const linkLife = counted(this.settings.linkDays, 'day');
    const smallPrint = [
      !moderator && cause === 'new' && 'If you did not send this, do nothing: it stays private.',
      `The link works for ${linkLife}, and for anyone who has it, so do not forward this mail.`,
    ].filter(Boolean);
    return {
      ...about,
      label: moderator ? 'To moderate' : 'Ready to publish',
      preheader: 'Nothing shows on the blog until you say so.',
      sections: [
        ...consentRequest(shown, { ...context, canReply: context.canReply && shown.replyPublishes }, [
          why.length > 0 && paragraph(why.join(' ')),
          !shown.replyPublishes && paragraph(context.t(TOO_LARGE_FOR_REPLY)),
        ]),
        ...conversionReport(shown, context.t),
        HORIZONTAL_RULE,
        sender && note(sender, sender),
        note(smallPrint.join(' ')),
      ],
    };
  }
}
