import { Injectable } from '@nestjs/common';
import { joinMessages } from '#libs/i18n';
import { DEFERRALS, DeferredMailRepository, whereItWaits } from '#libs/mails';
import type { Notice } from '#libs/notices';
import { callout, heading, list, note, paragraph } from '../layout/sections.js';
import { shortenLine } from '../layout/format.js';
import type { NoticeTemplate, NoticeContext, Skip, NoticeContent } from './template.js';

/** Long enough for a burst of mail to make one notice. */
const BATCH_WINDOW_MS = 5000;
/** The pause after the day's first notice. It doubles with each further one, which also starves a mail loop. */
const FIRST_PAUSE_MS = 10 * 60_000;
const MAX_LISTED = 20;

/** Tells an author which of their mails wait for room. */
@Injectable()
export class DeferredTemplate implements NoticeTemplate<'deferred'> {
  constructor(private readonly deferred: DeferredMailRepository) {}

  async delayMs({ id }: Notice<'deferred'>): Promise<number> {
    const { ageMs, sent, lastSentMs } = await this.deferred.noticeHistory(id);
    return Math.max(BATCH_WINDOW_MS - ageMs, lastSentMs === null ? 0 : FIRST_PAUSE_MS * 2 ** (sent - 1) - lastSentMs);
  }

  async write({ blogId, recipient }: Notice<'deferred'>, { t }: NoticeContext): Promise<NoticeContent | Skip> {
    const mails = await this.deferred.ofAuthor(blogId, recipient, MAX_LISTED);
    const [newest] = mails;
    if (!newest) return { skip: 'No mail was waiting any more.' };
    const { total } = newest;
    const lines = mails.map((mail) => ({
      name: shortenLine(mail.subject, 100) || t('notice.noSubject'),
      says: t(whereItWaits(mail)),
    }));
    const causes = [...new Set(mails.map(({ cause }) => DEFERRALS[cause]))];
    const title = total === 1 ? newest.subject || t('notice.yourMail') : t('notice.deferred.title', { count: total });
    return {
      label: t('notice.deferred.label'),
      title,
      preheader: causes.map(({ reason }) => t(reason)).join(' '),
      sections: [
        heading(title),
        paragraph(t('notice.deferred.text')),
        ...causes.map(({ reason, remedy }) => callout(t(joinMessages(reason, remedy)))),
        list(t, t('notice.deferred.listTitle'), lines),
        total > mails.length && paragraph(t('notice.deferred.andEarlier', { count: total - mails.length })),
        note(t('notice.deferred.draftsStillWork')),
      ],
    };
  }
}
