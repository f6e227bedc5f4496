import { Injectable } from '@nestjs/common';
import { readMessage } from '#libs/i18n';
import type { Notice, TroubleEntry } from '#libs/notices';
import { heading, list, note } from '../layout/sections.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

const HEADINGS: Record<TroubleEntry['with'], string> = {
  mailbox: 'Mailboxes that have stopped working',
  target: 'Targets that have stopped working',
  deferred: 'Mail that waits for room',
  held: 'Posts that are held until the operator releases them',
  stranger: 'Mail that was not admitted, and is still in the mailbox',
  notice: 'Notices that did not arrive',
};

@Injectable()
export class TroubleTemplate implements NoticeTemplate<'trouble'> {
  async write({ details: { troubles } }: Notice<'trouble'>, { blog, t }: NoticeContext): Promise<NoticeContent> {
    const sections = Object.entries(HEADINGS)
      .map(([name, title]) => ({ title, lines: troubles.filter((trouble) => trouble.with === name) }))
      .filter(({ lines }) => lines.length > 0);
    return {
      label: 'Needs a look',
      title: blog.title,
      preheader: sections.map(({ title }) => title).join('. '),
      sections: [
        heading(blog.title),
        ...sections.map(({ title, lines }) =>
          list(
            title,
            lines.map(({ name, says }) => ({ name, says: t(readMessage(says)) })),
          ),
        ),
        troubles.some((trouble) => trouble.with === 'stranger') &&
          note('To let one in, find it with “mailroll trace ADDRESS” and run “mailroll allow ID”.'),
        note('You get this as the blog’s owner, at most once a day. The admin API has the details.'),
      ],
    };
  }
}
