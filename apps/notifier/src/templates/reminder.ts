import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { TOO_LARGE_FOR_REPLY } from '#libs/posts';
import { button, callout, heading, paragraph } from '../layout/sections.js';
import { formatDateTimeWithZone } from '../layout/format.js';
import { consentRequest } from '../composing/consent-request.js';
import { RelevanceChecker, RECIPIENT_REMOVED } from '../composing/relevance-checker.js';
import { PreviewLoader } from '../composing/preview-loader.js';
import type { NoticeTemplate, NoticeContext, Skip, NoticeContent } from './template.js';

@Injectable()
export class ReminderTemplate implements NoticeTemplate<'reminder'> {
  constructor(
    private readonly previewLoader: PreviewLoader,
    private readonly relevanceChecker: RelevanceChecker,
  ) {}

  async write(notice: Notice<'reminder'>, context: NoticeContext): Promise<NoticeContent | Skip> {
    const { post, revision } = await this.previewLoader.loadPost(notice);
    const by = await this.relevanceChecker.recipientRole(notice, post);
    if (!by) return { skip: RECIPIENT_REMOVED };
    const { expiresAt, deleteAt, role } = notice.details;
    const { timeZone } = context.blog;
    const draft = `This draft${role === 'moderator' ? ` by ${post.author}` : ''}`;
    const deletion =
      deleteAt && `will be deleted for good, with its photos, on ${formatDateTimeWithZone(deleteAt, timeZone)}`;
    const about = { label: deletion ? 'To be deleted' : 'Reminder', title: revision.title, mailId: post.mailId };
    if (deletion && post.state === 'expired') {
      const preheader = `${draft} has expired, and ${deletion}.`;
      const advice = paragraph('To keep it, open it and press “Reopen it”.');
      const sections = [
        heading(revision.title),
        callout(preheader),
        advice,
        button('Open the draft', context.reviewUrl),
      ];
      return { ...about, preheader, link: context.reviewUrl, sections };
    }
    const skip = await this.relevanceChecker.whySettled(notice, post, by);
    if (skip) return { skip };
    const expiry = `expires on ${formatDateTimeWithZone(expiresAt, timeZone)}`;
    const preheader = deletion ? `${draft} ${deletion}, unless you answer.` : `${draft} ${expiry}.`;
    const afterwards = deletion
      ? `It ${expiry}, and can be reopened until it is deleted.`
      : 'Nothing is deleted then, and you can reopen it from this mail’s link.';
    const shown = await this.previewLoader.loadForConsent({ post, revision }, by, 'whole', context);
    return {
      ...about,
      preheader,
      link: context.reviewUrl,
      mayBePlain: shown.plain,
      sections: consentRequest(shown, { ...context, canReply: context.canReply && shown.replyPublishes }, [
        paragraph(`${preheader} This is the only reminder. ${afterwards}`),
        !shown.replyPublishes && paragraph(context.t(TOO_LARGE_FOR_REPLY)),
      ]),
    };
  }
}
