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
    const title = mail?.subject || 'Your mail';
    const advice = mail?.kind === 'reply' ? '' : 'To try again, write a new mail rather than a reply. ';
    return {
      label: 'Not posted',
      title,
      preheader: reason,
      mailId,
      sections: [
        heading(title),
        paragraph('This mail could not be used, and nothing of it is on the blog.'),
        callout(reason),
        note(`${advice}You are told of each reason once a day.`),
      ],
    };
  }
}
