import { Injectable } from '@nestjs/common';
import { type MessageCode, readMessage } from '#libs/i18n';
import type { Notice, TroubleEntry } from '#libs/notices';
import { Settings } from '#libs/settings';
import { button, heading, list, note } from '../layout/sections.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

const HEADINGS: Record<TroubleEntry['with'], MessageCode> = {
  mailbox: 'notice.trouble.mailboxesTitle',
  target: 'notice.trouble.targetsTitle',
  deferred: 'notice.trouble.deferredTitle',
  held: 'notice.trouble.heldTitle',
  stranger: 'notice.trouble.strangersTitle',
  notice: 'notice.trouble.noticesTitle',
};

@Injectable()
export class TroubleTemplate implements NoticeTemplate<'trouble'> {
  constructor(private readonly settings: Settings) {}

  async write({ details: { troubles } }: Notice<'trouble'>, { blog, t }: NoticeContext): Promise<NoticeContent> {
    const sections = Object.entries(HEADINGS)
      .map(([name, code]) => ({ title: t(code), lines: troubles.filter((trouble) => trouble.with === name) }))
      .filter(({ lines }) => lines.length > 0);
    return {
      label: t('notice.trouble.label'),
      title: blog.title,
      preheader: sections.map(({ title }) => title).join(' · '),
      sections: [
        heading(blog.title),
        ...sections.map(({ title, lines }) =>
          list(
            t,
            title,
            lines.map(({ name, says }) => ({ name: name && t(readMessage(name)), says: t(readMessage(says)) })),
          ),
        ),
        button(t('notice.trouble.openButton'), `${this.settings.publicUrl}/-/blogs/${blog.slug}/settings`),
        note(t('notice.trouble.footer')),
      ],
    };
  }
}
