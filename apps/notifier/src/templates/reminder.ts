import { Injectable } from '@nestjs/common';
import { inEnglish } from '#libs/i18n';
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
    const { t, blog, reviewUrl } = context;
    const draft = { role, author: post.author };
    const expiry = formatDateTimeWithZone(t, expiresAt, blog.timeZone);
    const deletion = deleteAt && formatDateTimeWithZone(t, deleteAt, blog.timeZone);
    const label = t(deletion ? 'notice.reminder.deletionLabel' : 'notice.reminder.label');
    const about = { label, title: revision.title, mailId: post.mailId, link: reviewUrl };
    if (deletion && post.state === 'expired') {
      const preheader = t('notice.reminder.expired', { ...draft, when: deletion });
      const sections = [
        heading(revision.title),
        callout(preheader),
        paragraph(t('notice.reminder.howToKeep')),
        button(t('notice.reminder.openButton'), reviewUrl),
      ];
      return { ...about, preheader, sections };
    }
    const settled = await this.relevanceChecker.whySettled(notice, post, by);
    if (settled) return { skip: inEnglish(settled) };
    const preheader = deletion
      ? t('notice.reminder.willBeDeleted', { ...draft, when: deletion })
      : t('notice.reminder.expires', { ...draft, when: expiry });
    const afterwards = deletion
      ? t('notice.reminder.expiresFirst', { when: expiry })
      : t('notice.reminder.nothingIsDeleted');
    const shown = await this.previewLoader.loadForConsent({ post, revision }, by, 'whole', context);
    const reasons = [
      paragraph(`${preheader} ${t('notice.reminder.onlyOne')} ${afterwards}`),
      !shown.replyPublishes && paragraph(t(TOO_LARGE_FOR_REPLY)),
    ];
    // Under “To be deleted”, a plain yes could mean “delete it”.
    const sections = consentRequest(
      shown,
      { ...context, canReply: context.canReply && shown.replyPublishes },
      reasons,
      { asks: !deletion },
    );
    return { ...about, preheader, mayBePlain: shown.plain, sections };
  }
}
