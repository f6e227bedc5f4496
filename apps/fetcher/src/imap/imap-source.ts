import type { ImapCursor } from '#libs/mailboxes';
import { MailboxFailure } from '../connecting/mailbox-failure.js';
import type { Bell } from '../watching/bell.js';
import type { Shift } from '../watching/shift.js';
import type { Source } from '../watching/source.js';
import { offersOf } from './download.js';
import { firstLook, newUids } from './imap-cursor.js';
import { ImapSession } from './imap-session.js';
import { settleOwed } from './settle-owed.js';
import { inBatches } from './uid-set.js';

const BATCH = 50;
const POLL_SECONDS = 60;
/** With IDLE, a look of our own only catches what a server failed to announce. */
const RESYNC_SECONDS = 300;
/** An IDLE that ends sooner than this, with no news, is not begun again at once. */
const SHORTEST_IDLE_MS = 1000;

export class ImapSource implements Source {
  private session: ImapSession | undefined;
  private cursor: ImapCursor | null;
  private announced = false;
  private lookAgainAt = 0;
  /** After a batch has failed, so that the mail at fault can be told from the others. */
  private oneByOne = false;

  constructor(
    private readonly shift: Shift,
    private readonly bell: Bell,
  ) {
    this.cursor = shift.mailbox.cursor as ImapCursor | null;
  }

  async fetch(thorough: boolean): Promise<void> {
    const session = this.session ?? (await this.connect());
    if (thorough) {
      await session.refresh();
      await this.shift.takeWanted(async (ref) => (await offersOf(session, session.uidsOf([ref])))[0]);
      await settleOwed(session, this.shift);
      const usual = session.imap.capabilities.has('IDLE') ? RESYNC_SECONDS : POLL_SECONDS;
      this.lookAgainAt = Date.now() + (this.shift.mailbox.pollSeconds ?? usual) * 1000;
    }
    do {
      this.announced = false;
      await this.takeNew(session);
    } while (this.announced && !this.shift.ending);
  }

  async rest(): Promise<'announced' | 'due'> {
    const session = this.session as ImapSession;
    while (!this.announced && !this.bell.rung && Date.now() < this.lookAgainAt) {
      const since = Date.now();
      // Without IDLE the client sends NOOP instead. Either way it breaks off now and then to check the connection.
      const idling = session.imap.idle().catch(() => {});
      await this.bell.wait(this.lookAgainAt - Date.now(), idling);
      session.checkAlive();
      if (!this.announced) await this.bell.wait(since + SHORTEST_IDLE_MS - Date.now());
    }
    return this.announced && Date.now() < this.lookAgainAt ? 'announced' : 'due';
  }

  disconnect(): void {
    this.session?.imap.close();
    this.session = undefined;
  }

  private async connect(): Promise<ImapSession> {
    const { folder, afterStoring } = this.shift.mailbox;
    const session = (this.session = await this.shift.connect(ImapSession.connect));
    session.imap.on('exists', () => {
      this.announced = true;
      this.bell.stir();
    });
    const opened = await session.open(folder, afterStoring === 'keep' ? 'read' : 'change');
    if (this.cursor?.uidValidity !== session.uidValidity) await this.moveTo(await firstLook(session, opened));
    return session;
  }

  private async takeNew(session: ImapSession): Promise<void> {
    const cursor = this.cursor as ImapCursor;
    if (session.uidValidity !== cursor.uidValidity) throw new MailboxFailure('dropped', 'The folder was renumbered.');
    const uids = await newUids(session, cursor, this.shift.mailbox.startsAt);
    for (const batch of inBatches(uids, this.oneByOne ? 1 : BATCH)) {
      for (const offer of await this.offers(session, batch)) {
        if (this.shift.ending) return;
        const next = { ...cursor, lastUid: offer.uid };
        if (await this.shift.take(offer, { cursor: next })) this.cursor = next;
      }
      await this.passTo(batch.at(-1) as number);
      if (this.shift.owes) await settleOwed(session, this.shift);
    }
    this.oneByOne = false;
    await this.passTo(cursor.firstNewUid - 1);
  }

  private async offers(session: ImapSession, uids: number[]): ReturnType<typeof offersOf> {
    const ref = session.refOf(uids[0] as number);
    try {
      return await offersOf(session, uids);
    } catch (error) {
      this.oneByOne = true;
      if (uids.length > 1) throw error;
      await this.shift.giveUpOn(ref, error);
      return [];
    }
  }

  private async passTo(lastUid: number): Promise<void> {
    if (this.cursor && lastUid > this.cursor.lastUid) await this.moveTo({ ...this.cursor, lastUid });
  }

  private async moveTo(cursor: ImapCursor): Promise<void> {
    await this.shift.advance({ cursor });
    this.cursor = cursor;
  }
}
