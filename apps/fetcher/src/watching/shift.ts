import type { Advance, HeldMailbox, Progress, TurnedAwayMails } from '#libs/mailboxes';
import type { Connector } from '../connecting/connector.js';
import { type Access, MailboxFailure } from '../connecting/mailbox-failure.js';
import { MailGone, type Offer } from './offer.js';
import type { Taking } from './taking.js';

/** After so many failures in a row on one mail, it is passed, so that it cannot block the mail behind it. */
const MOST_TRIES = 10;

export interface ShiftTools {
  connector: Connector;
  taking: Taking;
  progress: Progress;
  turnedAway: TurnedAwayMails;
}

/** One fetcher's work on one mailbox, under one lease. It is what IMAP and POP3 have in common. */
export class Shift {
  /** The mail in hand may be finished, and no other begun. */
  ending = false;
  /** Something stored is yet to be marked, moved or deleted. */
  owes = false;
  /** Why that could not be done. Mail is taken all the same. */
  warning: string | null = null;
  private stuckOn = { ref: '', tries: 0 };

  constructor(
    readonly mailbox: HeldMailbox,
    readonly tools: ShiftTools,
  ) {}

  async connect<Client>(open: (access: Access) => Promise<Client>): Promise<Client> {
    await this.tools.taking.refuseEverydayInbox(this.mailbox);
    return this.tools.connector.connect(this.mailbox, (access) =>
      this.ending ? Promise.reject(new Error('The mailbox was given up before its turn came.')) : open(access),
    );
  }

  advance(advance: Advance): Promise<void> {
    return this.tools.progress.advance(this.mailbox, advance);
  }

  /** Says whether `advance` was committed. If not, the mail was not for us, and the caller passes it. */
  async take(offer: Offer, advance: Advance): Promise<boolean> {
    const { taking } = this.tools;
    const taken = await taking.fetch(this.mailbox, offer, advance).catch((error: unknown) => {
      if (error instanceof MailGone) return null;
      return taking.fetch(this.mailbox, offer, advance, `${this.reasonToGiveUp(offer.ref, error)} Send it again.`);
    });
    if (!taken || taken.outcome === 'turned-away') return false;
    this.owes ||= this.mailbox.afterStoring !== 'keep';
    return true;
  }

  /** For a mail of which not even the headers can be read. It throws `error` until that has happened too often. */
  async giveUpOn(ref: string, error: unknown): Promise<void> {
    await this.tools.taking.record(this.mailbox, { ref, head: Buffer.alloc(0) }, this.reasonToGiveUp(ref, error));
  }

  /** Mail that was turned away, and has been asked for since. */
  async takeWanted(find: (ref: string) => Promise<Offer | undefined>): Promise<void> {
    const { turnedAway } = this.tools;
    for (const ref of await turnedAway.wanted(this.mailbox.id)) {
      if (this.ending) return;
      const offer = await find(ref).catch((error: unknown) => void this.reasonToGiveUp(ref, error));
      const fetched = offer && (await this.take(offer, {}));
      await turnedAway.conclude(this.mailbox.id, ref, fetched ? 'fetched' : 'gone');
    }
  }

  /** `tell` gets the refs that are owed. They are owed until it has succeeded. */
  async settle(tell: (refs: string[]) => Promise<void>): Promise<void> {
    const refs = await this.tools.progress.owed(this.mailbox);
    this.owes = false;
    if (refs.length === 0) return;
    const kept = this.mailbox.afterStoring === 'keep';
    try {
      if (!kept) await tell(refs);
    } catch (error) {
      if (!(error instanceof MailboxFailure) || error.trouble !== 'refused') throw error;
      this.warning = `${error.message} The mail is stored, and this will be tried again.`;
      return;
    }
    await this.tools.progress.settled(this.mailbox, refs, { gone: !kept });
    this.warning = null;
  }

  private reasonToGiveUp(ref: string, error: unknown): string {
    if (!(error instanceof MailboxFailure) || error.sparesMail || this.ending) throw error;
    this.stuckOn = { ref, tries: this.stuckOn.ref === ref ? this.stuckOn.tries + 1 : 1 };
    if (this.stuckOn.tries < MOST_TRIES) throw error;
    return `The mail could not be fetched in ${MOST_TRIES} tries. ${error.message}`;
  }
}
