import { Injectable } from '@nestjs/common';
import { BlogRepository } from '#libs/blogs';
import { Database } from '#libs/database';
import { NoticeRepository } from '#libs/notices';
import { ownerWorkOrigin } from '#libs/owners';
import { type DayOfMails, OwnerReportRepository } from './owner-report.repository.js';

/** Under iCloud's 20 MB, the least that a large provider takes. */
const MAX_BUNDLE_BYTES = 18_000_000;

/** Sends the owner of a blog that asks for it each day's mails, once the day is over. */
@Injectable()
export class OriginalsReporter {
  constructor(
    private readonly reports: OwnerReportRepository,
    private readonly blogs: BlogRepository,
    private readonly notices: NoticeRepository,
    private readonly database: Database,
  ) {}

  async queue(): Promise<void> {
    for (const { blogId, day, mails } of await this.reports.unsentDays()) {
      const { ownerAddress: recipient } = await this.blogs.get(blogId);
      if (!recipient) continue;
      const tooLarge = mails.filter(({ bytes }) => bytes > MAX_BUNDLE_BYTES).map(({ id }) => id);
      const bundles = bundlesOf(mails.filter(({ bytes }) => bytes <= MAX_BUNDLE_BYTES));
      await this.database.transaction(async () => {
        for (const [index, mailIds] of bundles.entries()) {
          const details = {
            day,
            mailIds,
            tooLarge: index === 0 ? tooLarge : [],
            part: index + 1,
            parts: bundles.length,
          };
          const onceKey = `originals:${blogId}:${day}:${details.part}`;
          await this.notices.add({ kind: 'originals', blogId, recipient, details, onceKey }, ownerWorkOrigin(blogId));
        }
      });
    }
  }
}

/** At least one, even if it is empty. */
function bundlesOf(mails: DayOfMails['mails']): string[][] {
  let bundle: string[] = [];
  const bundles = [bundle];
  let room = MAX_BUNDLE_BYTES;
  for (const { id, bytes } of mails) {
    if (bytes > room) {
      bundles.push((bundle = []));
      room = MAX_BUNDLE_BYTES;
    }
    bundle.push(id);
    room -= bytes;
  }
  return bundles;
}
