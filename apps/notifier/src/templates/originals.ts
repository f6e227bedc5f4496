import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { type Mail, MailRepository } from '#libs/mails';
import type { Notice } from '#libs/notices';
import { Storage } from '#libs/storage';
import { counted } from '#libs/text';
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

  async write({ details }: Notice<'originals'>, { blog }: NoticeContext): Promise<NoticeContent> {
    const { day, part, parts } = details;
    const digest: Buffer[] = [];
    const enclosed: ListEntry[] = [];
    for (const mail of await this.stillStored(details.mailIds)) {
      digest.push(maskRawMail(await buffer(await this.storage.read(mail.rawKey))));
      enclosed.push(lineOf(mail));
    }
    const date = new Date(day).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
    const title = `${blog.title}, ${date}${parts > 1 ? ` (${part} of ${parts})` : ''}`;
    const preheader = `${counted(digest.length, 'mail')} of that day, as sent. Keep this for your own copy.`;
    return {
      label: 'Original mails',
      title,
      preheader,
      digest,
      sections: [
        heading(title),
        paragraph(preheader),
        list('Enclosed', enclosed),
        list('Too large to enclose', (await this.stillStored(details.tooLarge)).map(lineOf)),
      ],
    };
  }

  private async stillStored(ids: string[]): Promise<(Mail & { rawKey: string })[]> {
    const mails = [];
    for (const id of ids) mails.push(await this.mailRepository.find(id));
    return mails.filter((mail): mail is Mail & { rawKey: string } => Boolean(mail?.rawKey));
  }
}

function lineOf({ sender, subject }: Mail): ListEntry {
  return { name: shortenLine(subject, 100) || 'No subject', says: sender };
}
