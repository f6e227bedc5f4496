import type { Bell } from '../watching/bell.js';
import type { Offer } from '../watching/offer.js';
import type { Shift } from '../watching/shift.js';
import type { Source } from '../watching/source.js';
import { type Listed, Pop3Client } from './pop3-client.js';

const POLL_SECONDS = 60;
const TIDY_MS = 24 * 60 * 60_000;

/** POP3 announces nothing and locks the mailbox, so each look is a short session of its own. */
export class Pop3Source implements Source {
  private client: Pop3Client | undefined;
  /** The table `listed_mails`, so that it is not read again for every look. */
  private known: Set<string> | undefined;
  private tidyAt = 0;

  constructor(
    private readonly shift: Shift,
    private readonly bell: Bell,
  ) {}

  async fetch(): Promise<void> {
    const client = (this.client = await this.shift.connect(Pop3Client.connect));
    // Of two mails with one id, which are then identical, the first stands for both.
    const listing = new Map((await client.listing()).reverse().map((mail) => [mail.uid, mail]));
    const known = await this.knownOf([...listing.keys()]);

    for (const mail of [...listing.values()].sort((a, b) => a.number - b.number)) {
      if (known.has(mail.uid)) continue;
      if (this.shift.ending) break;
      const advance = { listed: [mail.uid] };
      const offer = await this.offer(client, mail).catch((error: unknown) =>
        this.shift.delay([mail.uid], advance, error),
      );
      if (!(await this.shift.take(offer, advance))) await this.shift.advance(advance);
      known.add(mail.uid);
    }
    await this.shift.takePassed(async (ref) => {
      const mail = listing.get(ref);
      return mail && this.offer(client, mail);
    });
    await this.shift.settle((refs) => {
      this.known = undefined;
      return client.deleteAndLeave(refs.flatMap((ref) => listing.get(ref) ?? []));
    });
    await client.leave();
    this.client = undefined;
  }

  async rest(): Promise<'due'> {
    await this.bell.wait((this.shift.mailbox.pollSeconds ?? POLL_SECONDS) * 1000);
    return 'due';
  }

  disconnect(): void {
    this.client?.close();
    this.client = this.known = undefined;
  }

  /** Whatever is there at the first look is older mail. */
  private async knownOf(listing: string[]): Promise<Set<string>> {
    const { mailbox, tools } = this.shift;
    if (!this.shift.cursor) await this.shift.advance({ cursor: { listed: true }, listed: listing });
    if (Date.now() >= this.tidyAt) {
      await tools.progress.forgetUnlisted(mailbox, listing);
      this.tidyAt = Date.now() + TIDY_MS;
      this.known = undefined;
    }
    return (this.known ??= new Set(await tools.progress.listed(mailbox)));
  }

  private offer(client: Pop3Client, mail: Listed): Promise<Offer> {
    return client.offer(mail, this.shift.mailbox.postingAddress === null);
  }
}
