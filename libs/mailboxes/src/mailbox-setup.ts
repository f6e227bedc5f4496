import { Injectable } from '@nestjs/common';
import { Senders } from '#libs/blogs';
import { Conflict, Database, newId } from '#libs/database';
import {
  clashOf,
  type MailboxOptions,
  type MailboxUrl,
  parseMailboxUrl,
  type Settings,
  WrongSettings,
} from '#libs/settings';
import { Credentials } from './credentials.js';
import {
  addressesAtHostOf,
  addressesHintedAt,
  type Clues,
  everydayInboxProblem,
  ownAddressOf,
  placeOf,
} from './identity.js';
import type { Mailbox } from './mailbox.js';
import { type MailboxColumns, Mailboxes } from './mailboxes.repository.js';
import { grantOfSettings } from './oauth/index.js';
import { TurnedAwayMails } from './turned-away/turned-away.repository.js';

export interface MailboxChanges extends Partial<MailboxOptions> {
  /** Without a secret, it keeps the one that is stored. */
  url: MailboxUrl;
  postingAddress?: string | null;
}

/** The mailbox cannot work as described. `field` is the one to mend. */
export class UnworkableMailbox extends Error {
  constructor(
    readonly field: 'url' | 'postingAddress' | 'afterStoring',
    message: string,
  ) {
    super(message);
  }
}

const DEFAULT_OPTIONS: Omit<MailboxOptions, 'address'> = {
  name: null,
  afterStoring: 'keep',
  moveTo: null,
  pollSeconds: null,
  allowOperations: false,
};

/** Makes, changes and removes mailboxes, by the same rules for the API and the settings. */
@Injectable()
export class MailboxSetup {
  constructor(
    private readonly mailboxes: Mailboxes,
    private readonly credentials: Credentials,
    private readonly senders: Senders,
    private readonly turnedAway: TurnedAwayMails,
    private readonly database: Database,
  ) {}

  /** Returns the new mailbox's id. */
  async create(blogId: string, fields: MailboxChanges, fromSettings = false): Promise<string> {
    const columns = { ...this.columnsOf(fields, null), id: newId(), blogId, fromSettings };
    await this.check(columns as Mailbox);
    await this.mailboxes.insert(columns);
    return columns.id;
  }

  async change(mailbox: Mailbox, changes: MailboxChanges): Promise<void> {
    refuseIfFromSettings(mailbox);
    await this.apply(mailbox, this.columnsOf(changes, mailbox));
  }

  async remove(mailbox: Mailbox): Promise<void> {
    refuseIfFromSettings(mailbox);
    await this.mailboxes.delete(mailbox.id);
  }

  /** A sender's own INBOX needs a posting address. */
  async privacyProblemOf(mailbox: Mailbox): Promise<string | null> {
    const { address } = mailbox;
    const owner = await this.senderAmong(mailbox, address ? [address] : addressesAtHostOf(mailbox));
    return owner && everydayInboxProblem(owner, { guessed: !address });
  }

  /** The same for one mail, whose `clues` may tell whose a bare login is. */
  async privacyDoubtOf(mailbox: Mailbox, clues: Clues): Promise<string | null> {
    const owner = mailbox.address ? null : await this.senderAmong(mailbox, addressesHintedAt(mailbox, clues));
    return owner && everydayInboxProblem(owner, { guessed: true });
  }

  /**
   * Makes the mailbox that came from the settings match them. While they stay the same, it is not disturbed.
   * With `onlyWhatIsSet`, an unset setting takes away neither the mailbox nor its posting address.
   */
  async followSettings(blogId: string, given: Settings, { onlyWhatIsSet = false } = {}): Promise<void> {
    const earlier = await this.mailboxes.ofSettings();
    if (!given.mailboxUrl) {
      if (earlier && !onlyWhatIsSet) await this.mailboxes.delete(earlier.id);
      return;
    }
    const url = withGrant(parseMailboxUrl(given.mailboxUrl), given);
    const kept = onlyWhatIsSet && earlier?.place === placeOf(url) ? earlier.postingAddress : null;
    const postingAddress = given.postingAddress ?? kept;
    const fields = { ...DEFAULT_OPTIONS, address: ownAddressOf(url), ...url.options, url, postingAddress };
    try {
      const twin = await this.mailboxes.at(placeOf(url), postingAddress);
      if (twin && twin.blogId !== blogId) throw new Conflict('Another blog has this mailbox.');
      if (twin && earlier && twin.id !== earlier.id) await this.mailboxes.delete(earlier.id);
      const mailbox = twin ?? earlier;
      if (mailbox) await this.apply(mailbox, { ...this.columnsOf(fields, mailbox), fromSettings: true });
      else await this.create(blogId, fields, true);
    } catch (error) {
      if (!(error instanceof UnworkableMailbox || error instanceof Conflict)) throw error;
      const aboutAddress = error instanceof UnworkableMailbox && error.field === 'postingAddress';
      throw new WrongSettings([`MAILROLL_${aboutAddress ? 'POSTING_ADDRESS' : 'MAILBOX_URL'}: ${error.message}`]);
    }
  }

  private async senderAmong({ blogId, postingAddress, folder }: Mailbox, own: string[]): Promise<string | null> {
    if (postingAddress || folder !== 'INBOX') return null;
    for (const address of own) if (await this.senders.allowed(blogId, address)) return address;
    return null;
  }

  private async apply(mailbox: Mailbox, columns: MailboxColumns): Promise<void> {
    // A sender who was allowed since stops only this mailbox, and never the start of the whole installation.
    if (Object.entries(columns).every(([name, value]) => mailbox[name as keyof Mailbox] === value)) return;
    const next = { ...mailbox, ...columns };
    await this.check(next);
    await this.database.transaction(async () => {
      if (next.place !== mailbox.place || next.protocol !== mailbox.protocol) await this.mailboxes.startOver(next.id);
      await this.mailboxes.update(mailbox.id, columns);
      // It has turned out to be an everyday inbox, so what was recorded of its other mail is private.
      if (next.postingAddress && !mailbox.postingAddress) await this.turnedAway.forgetLeftIn(next.id);
    });
  }

  private columnsOf({ url, ...options }: MailboxChanges, earlier: Mailbox | null): MailboxColumns {
    const { secret: given, options: urlOptions, ...server } = url;
    const known = given && earlier && this.credentials.holds(earlier, given);
    const credential = given && !known ? { credential: this.credentials.seal(given) } : {};
    const sameAccount = earlier?.host === url.host && earlier.username === url.username;
    // A stored password goes nowhere, and in no way, that whoever entered it did not choose.
    const sameWay = sameAccount && (['port', 'tls', 'auth'] as const).every((name) => earlier[name] === url[name]);
    if (!given && !sameWay) throw new UnworkableMailbox('url', 'needs a password, or a refresh token for OAuth');
    const address = sameAccount ? earlier.address : ownAddressOf(url);
    return { ...server, place: placeOf(url), address, ...urlOptions, ...options, ...credential };
  }

  private async check(mailbox: Mailbox): Promise<void> {
    const clash = clashOf(mailbox);
    if (clash) throw new UnworkableMailbox('afterStoring', clash);
    const problem = await this.privacyProblemOf(mailbox);
    if (problem) throw new UnworkableMailbox('postingAddress', problem);
  }
}

function withGrant(url: MailboxUrl, settings: Settings): MailboxUrl {
  const grant = url.secret ? null : grantOfSettings(settings);
  return grant ? { ...url, auth: 'oauth', oauthProvider: grant.provider, secret: grant.refreshToken } : url;
}

function refuseIfFromSettings({ fromSettings }: Mailbox): void {
  if (fromSettings) throw new Conflict('This mailbox comes from the setting MAILROLL_MAILBOX_URL. Change it there.');
}
