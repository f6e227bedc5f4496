import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import type { Translator } from '#libs/i18n';
import { type Mail, MailRepository } from '#libs/mails';
import type { Notice } from '#libs/notices';
import { Storage } from '#libs/storage';
import { maskRawMail } from '#libs/tokens';
import { heading, type ListEntry, list, paragraph } from '../layout/sections.js';
import { shortenLine } from '../layout/format.js';
import type { NoticeTemplate, NoticeContext, NoticeContent } from './template.js';

@Injectable()
export class OriginalsTemplate implements NoticeTemplate<'originals'> {
  constructor(
    private readonly mailRepository: MailRepository,
    private readonly storage: Storage,
  ) {}

  async write({ details }: Notice<'originals'>, { blog, t }: NoticeContext): Promise<NoticeContent> {
    const { day, part, parts } = details;
    const digest: Buffer[] = [];
    const enclosed: ListEntry[] = [];
    for (const mail of await this.stillStored(details.mailIds)) {
      digest.push(maskRawMail(await buffer(await this.storage.read(mail.rawKey))));
      enclosed.push(lineOf(t, mail));
    }
    const date = new Date(day).toLocaleDateString(t.locales, { dateStyle: 'long', timeZone: 'UTC' });
    const title = t(parts > 1 ? 'notice.originals.partTitle' : 'notice.originals.title', {
      blog: blog.title,
      day: date,
      part,
      parts,
    });
    const preheader = t('notice.originals.text', { count: digest.length });
    const tooLarge = (await this.stillStored(details.tooLarge)).map((mail) => lineOf(t, mail));
    return {
      label: t('notice.originals.label'),
      title,
      preheader,
      digest,
      sections: [
        heading(title),
        paragraph(preheader),
        list(t, t('notice.originals.enclosedTitle'), enclosed),
        list(t, t('notice.originals.tooLargeTitle'), tooLarge),
      ],
    };
  }

  private async stillStored(ids: string[]): Promise<(Mail & { rawKey: string })[]> {
    const mails = [];
    for (const id of ids) mails.push(await this.mailRepository.find(id));
    return mails.filter((mail): mail is Mail & { rawKey: string } => Boolean(mail?.rawKey));
  }
}

function lineOf(t: Translator, { sender, subject }: Mail): ListEntry {
  return { name: shortenLine(subject, 100) || t('notice.noSubject'), says: sender };
}
