import { Injectable } from '@nestjs/common';
import { Database, newId, storable } from '#libs/database';
import { splitHead, type SplitMail } from '#libs/mime';
import { Notices } from '#libs/notices';
import { Settings } from '#libs/settings';
import { Storage, type StoredBlob } from '#libs/storage';
import { log } from '#libs/telemetry';
import { Work } from '#libs/work';
import type { WayIn } from '../mail.js';
import { Mails, type NewMail } from '../mails.repository.js';
import { refusalNotice } from '../refusal-notice.js';
import { Admission, type Admitted, type Doorway, type TurnedAway } from './admission.js';
import { MailHash } from './mail-hash.js';

export interface Arrival extends Doorway {
  via: WayIn;
  /** Commits with the mail's row, and throws to undo both: a fetcher moves its cursor here. */
  alongside?: (mail: { stored: boolean }) => Promise<void>;
  /** Why the source cannot hand the mail over. It is refused for that, and only its headers are read. */
  refusal?: string;
}

export type Taken =
  | { outcome: 'stored' | 'duplicate'; mailId: string }
  | { outcome: 'refused'; mailId: string; reason: string }
  | ({ outcome: 'turned-away' } & TurnedAway);

const LONGEST_HEADER = 500;

class TooLarge extends Error {}

/** Every way in ends here. */
@Injectable()
export class Intake {
  constructor(
    private readonly admission: Admission,
    private readonly mails: Mails,
    private readonly notices: Notices,
    private readonly work: Work,
    private readonly storage: Storage,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Once this resolves, the source may be told. If it rejects, the source must offer the mail again. */
  async take(raw: AsyncIterable<Uint8Array>, arrival: Arrival): Promise<Taken> {
    const { verdict, mail } = await this.admission.admit(await splitHead(raw), arrival);
    if ('turnedAway' in verdict) return { outcome: 'turned-away', ...verdict };

    const hash = new MailHash(mail.headers);
    const blob = arrival.refusal ? null : await this.store(mail, hash);
    const row = await this.rowFor(mail, verdict, arrival, blob, blob ? hash : new MailHash(mail.headers));
    const taken = await this.database.transaction(async () => {
      await arrival.alongside?.({ stored: blob !== null });
      return blob ? this.commit(row) : this.commitAsRefused(row, arrival.refusal ?? this.tooLarge);
    });
    if (blob && taken.outcome === 'duplicate') await this.storage.remove(blob.key).catch(() => {});
    log.info({ mail: taken.mailId, via: arrival.via, outcome: taken.outcome }, `mail ${taken.outcome}`);
    return taken;
  }

  /** For a source that knows a mail's size, and can spare itself the download. */
  refusalOfSize(bytes: number): string | undefined {
    return bytes > this.settings.maxMailMegabytes * 2 ** 20 ? this.tooLarge : undefined;
  }

  private get tooLarge(): string {
    return `The mail is larger than the limit of ${this.settings.maxMailMegabytes} MB. Send its photos in several mails.`;
  }

  /** Null for a mail that is too large. */
  private store(mail: SplitMail, hash: MailHash): Promise<StoredBlob | null> {
    return this.storage.put(this.measured(mail, hash)).catch((error: unknown) => {
      if (error instanceof TooLarge) return null;
      throw error;
    });
  }

  private async *measured({ head, body }: SplitMail, hash: MailHash): AsyncIterable<Uint8Array> {
    let bytes = head.length;
    yield head;
    for await (const chunk of body) {
      bytes += chunk.length;
      if (this.refusalOfSize(bytes)) throw new TooLarge();
      hash.addBody(chunk);
      yield chunk;
    }
  }

  private async rowFor(
    { headers }: SplitMail,
    admitted: Admitted,
    arrival: Arrival,
    blob: StoredBlob | null,
    hash: MailHash,
  ): Promise<NewMail> {
    const id = newId();
    const { via, mailboxId = null } = arrival;
    const blogId = admitted.blogId ?? arrival.blogId;
    const source = mailboxId ?? `${via}:${blogId}`;
    return {
      ...admitted,
      id,
      blogId,
      via,
      mailboxId,
      sender: storable(headers.from?.address ?? '', LONGEST_HEADER),
      subject: storable(headers.subject, LONGEST_HEADER),
      messageId: headers.messageId && storable(headers.messageId, LONGEST_HEADER),
      hash: hash.digest(),
      rawKey: blob?.key ?? null,
      bytes: blob?.bytes ?? 0,
      source,
      priority: await this.work.backlogOf(source),
      traceId: id,
    };
  }

  private async commit(row: NewMail): Promise<Taken & { mailId: string }> {
    const mailId = await this.mails.addOnce(row);
    if (mailId !== row.id) return { outcome: 'duplicate', mailId };
    this.work.wake('mail', row);
    return { outcome: 'stored', mailId };
  }

  private async commitAsRefused(row: NewMail, reason: string): Promise<Taken & { mailId: string }> {
    const mailId = await this.mails.addOnce({
      ...row,
      state: 'refused',
      dueAt: null,
      finishedAt: new Date(),
      lastError: reason,
    });
    const notice = refusalNotice({ ...row, id: mailId }, reason);
    if (notice) await this.notices.add(notice, row);
    return { outcome: 'refused', mailId, reason };
  }
}
