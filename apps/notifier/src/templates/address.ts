import { Injectable } from '@nestjs/common';
import { ADDRESS_CODE_MINUTES, addressCode, AddressRequestRepository } from '#libs/authors';
import type { Notice } from '#libs/notices';
import { Vault } from '#libs/settings';
import { codeSection } from '../layout/code-section.js';
import { heading, note, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate, Skip } from './template.js';

@Injectable()
export class AddressTemplate implements NoticeTemplate<'address'> {
  constructor(
    private readonly requests: AddressRequestRepository,
    private readonly vault: Vault,
  ) {}

  readerOf({ details }: Notice<'address'>): string {
    return details.askedBy;
  }

  async write({ details }: Notice<'address'>, { blog, t }: NoticeContext): Promise<NoticeContent | Skip> {
    const request = await this.requests.findOpen(details.senderId);
    if (request?.id !== details.requestId) return { skip: 'Its code had ended by then.' };
    const preheader = t('addressMail.intro', { blog: blog.title, minutes: ADDRESS_CODE_MINUTES });
    return {
      label: t('addressMail.label'),
      title: blog.title,
      preheader,
      mayBePlain: false,
      isForStranger: true,
      sections: [
        heading(blog.title),
        paragraph(preheader),
        codeSection(addressCode(this.vault, request)),
        note(t('addressMail.warning')),
      ],
    };
  }
}
