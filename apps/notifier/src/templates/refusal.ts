import { Injectable } from '@nestjs/common';
import { readMessage } from '#libs/i18n';
import { MailRepository } from '#libs/mails';
import type { Notice } from '#libs/notices';
import { callout, heading, note, paragraph } from '../layout/sections.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

@Injectable()
export class RefusalTemplate implements NoticeTemplate<'refusal'> {
  constructor(private readonly mailRepository: MailRepository) {}

  async write({ details }: Notice<'refusal'>, { t }: NoticeContext): Promise<NoticeContent> {
    const [mailId, reason] = [details.mailId, t(readMessage(details.reason))];
    const mail = await this.mailRepository.find(mailId);
    const title = mail?.subject || t('notice.yourMail');
    const advice = mail?.kind === 'reply' ? '' : `${t('notice.refusal.howToRetry')} `;
    return {
      label: t('notice.refusal.label'),
      title,
      preheader: reason,
      mailId,
      sections: [
        heading(title),
        paragraph(t('notice.refusal.text')),
        callout(reason),
        note(advice + t('notice.refusal.onceADay')),
      ],
    };
  }
}
