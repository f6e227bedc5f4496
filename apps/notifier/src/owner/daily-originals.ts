import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import { Notices } from '#libs/notices';
import { ownerLineage } from './lineage.js';
import { type DayOfMails, OwnerRecords } from './owner.repository.js';

/** Under iCloud's 20 MB, the least that a large provider takes. */
const DIGEST_BYTES = 18_000_000;

/** Sends the owner of a blog that asks for it each day's mails, once the day is over. */
@Injectable()
export class DailyOriginals {
  constructor(
    private readonly records: OwnerRecords,
    private readonly notices: Notices,
    private readonly database: Database,
  ) {}

  async queue(): Promise<void> {
    for (const { blogId, day, mails } of await this.records.daysOfOriginals()) {
      const recipient = await this.records.ownerOf(blogId);
      if (!recipient) continue;
      const tooLarge = mails.filter(({ bytes }) => bytes > DIGEST_BYTES).map(({ id }) => id);
      const bundles = bundlesOf(mails.filter(({ bytes }) => bytes <= DIGEST_BYTES));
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
          await this.notices.add({ kind: 'originals', blogId, recipient, details, onceKey }, ownerLineage(blogId));
        }
      });
    }
  }
}

/** At least one, even if it is empty. */
function bundlesOf(mails: DayOfMails['mails']): string[][] {
  let bundle: string[] = [];
  const bundles = [bundle];
  let room = DIGEST_BYTES;
  for (const { id, bytes } of mails) {
    if (bytes > room) {
      bundles.push((bundle = []));
      room = DIGEST_BYTES;
    }
    bundle.push(id);
    room -= bytes;
  }
  return bundles;
}
