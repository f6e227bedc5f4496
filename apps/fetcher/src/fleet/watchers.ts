import { Injectable } from '@nestjs/common';
import { DelayedMails, type Fetcher, Leases, type Outlook, Progress, TurnedAwayMails } from '#libs/mailboxes';
import { Connector } from '../connecting/connector.js';
import { Shift, type ShiftTools } from '../watching/shift.js';
import { Taking } from '../watching/taking.js';
import { Watcher } from '../watching/watcher.js';

const GRACE_MS = 5000;

/** A watcher for each lease that this fetcher holds. */
@Injectable()
export class Watchers {
  private readonly byMailbox = new Map<string, Watcher>();
  private readonly tools: ShiftTools;

  constructor(
    private readonly leases: Leases,
    connector: Connector,
    taking: Taking,
    progress: Progress,
    delayed: DelayedMails,
    turnedAway: TurnedAwayMails,
  ) {
    this.tools = { connector, taking, progress, delayed, turnedAway };
  }

  get count(): number {
    return this.byMailbox.size;
  }

  async follow(fetcher: Fetcher, held: Outlook['held']): Promise<void> {
    const epochs = new Map(held.map(([id, epoch]) => [id, epoch]));
    for (const [id, watcher] of this.byMailbox) {
      if (epochs.get(id) === watcher.epoch) continue;
      this.byMailbox.delete(id);
      void watcher.stop(0);
    }
    for (const [id, , fetchesAsked] of held) this.byMailbox.get(id)?.asked(fetchesAsked);

    const unwatched = [...epochs.keys()].filter((id) => !this.byMailbox.has(id));
    if (unwatched.length === 0) return;
    for (const mailbox of await this.leases.held(fetcher, unwatched)) {
      this.byMailbox.set(mailbox.id, new Watcher(new Shift(mailbox, this.tools)));
    }
  }

  async stopAll(): Promise<void> {
    await Promise.all([...this.byMailbox.values()].map((watcher) => watcher.stop(GRACE_MS)));
    this.byMailbox.clear();
  }
}
