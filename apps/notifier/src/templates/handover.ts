import { Injectable } from '@nestjs/common';
import type { Notice } from '#libs/notices';
import { HANDOVER_DAYS, HandoverRepository, handoverUrl } from '#libs/owners';
import { Settings } from '#libs/settings';
import { button, heading, note, paragraph } from '../layout/sections.js';
import type { NoticeContent, NoticeContext, NoticeTemplate, Skip } from './template.js';

@Injectable()
export class HandoverTemplate implements NoticeTemplate<'handover'> {
  constructor(
    private readonly handovers: HandoverRepository,
    private readonly settings: Settings,
  ) {}

  async write({ details }: Notice<'handover'>, { blog, t, linkToken }: NoticeContext): Promise<NoticeContent | Skip> {
    const open = await this.handovers.ofBlog(blog.id);
    if (open?.id !== details.handoverId) return { skip: 'The offer had ended by then.' };
    const url = handoverUrl(this.settings.publicUrl, linkToken);
    const preheader = t('handover.offerText', { blog: blog.title });
    return {
      label: t('handover.offerLabel'),
      title: blog.title,
      preheader,
      link: url,
      mayBePlain: false,
      isForStranger: true,
      sections: [
        heading(blog.title),
        paragraph(preheader),
        paragraph(t('handover.dutiesText')),
        button(t('handover.openButton'), url),
        note(t('handover.offerFooter', { days: HANDOVER_DAYS })),
      ],
    };
  }
}
