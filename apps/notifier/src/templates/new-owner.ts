import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { Settings } from '#libs/settings';
import { button, heading, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate } from './template.js';

@Injectable()
export class NewOwnerTemplate implements NoticeTemplate<'new-owner'> {
  constructor(private readonly settings: Settings) {}

  async write(
    { recipient, details: { owner } }: Notice<'new-owner'>,
    { blog, t }: NoticeContext,
  ): Promise<NoticeContent> {
    const isOwner = recipient === owner;
    const preheader = t(isOwner ? 'handover.youOwnText' : 'handover.theyOwnText', { blog: blog.title, owner });
    return {
      label: t('handover.doneLabel'),
      title: blog.title,
      preheader,
      mayBePlain: false,
      isForStranger: !isOwner,
      sections: [
        heading(blog.title),
        paragraph(preheader),
        isOwner
          ? button(t('invitation.signInLink'), `${this.settings.publicUrl}/-/sign-in`)
          : paragraph(t('handover.notYouText')),
      ],
    };
  }
}
