import { Injectable } from '@nestjs/common';
import { RefusalError, SenderRepository } from '#libs/blogs';
import { ConflictError, Database, newId } from '#libs/database';
import { inEnglish, type Message, message } from '#libs/i18n';
import type { MailHeaders } from '#libs/mime';
import {
  mailboxOptionsProblem,
  type MailboxOptions,
  type MailboxUrl,
  parseMailboxUrl,
  type Settings,
  InvalidSettingsError,
} from '#libs/settings';
import { log } from '#libs/telemetry';
import { MailboxCredentials } from './mailbox-credentials.js';
import { FormerMailboxRepository } from './former-mailbox.repository.js';
import {
  accountCluesIn,
  addressesAtHostOf,
  personalInboxProblem,
  ownAddressOf,
  mailboxPlace,
  unknownAccountProblem,
} from './identity.js';
import type { Mailbox } from './mailbox.js';
import { type MailboxColumns, MailboxRepository } from './mailbox.repository.js';
import { grantOfSettings } from './oauth/index.js';
import { TurnedAwayMailRepository } from './turned-away/turned-away-mail.repository.js';

export interface MailboxChanges extends Partial<MailboxOptions> {
  /** Without a secret, it keeps the one that is stored. */
  url: MailboxUrl;
  postingAddress?: string | null;
}

/** The mailbox cannot work as described. `field` is the one to mend. */
export class InvalidMailboxError extends Error {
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

const NOT_FROM_SETTINGS = { fromSettings: false, wasFromSettings: false };

/** Makes, changes and removes mailboxes, by the same rules for the API and the settings. */
@Injectable()
export class MailboxService {
  constructor(
    private readonly mailboxes: MailboxRepository,
    private readonly former: FormerMailboxRepository,
    private readonly credentials: MailboxCredentials,
    private readonly senders: SenderRepository,
    private readonly turnedAway: TurnedAwayMailRepository,
    private readonly database: Database,
  ) {}

  /** Returns the mailbox's id. A mailbox left behind by a removed setting is reused, not duplicated. */
  async create(blogId: string, fields: MailboxChanges): Promise<string> {
    const duplicate = await this.findDuplicate(fields);
    if (!duplicate?.wasFromSettings || duplicate.blogId !== blogId) return this.insert(blogId, fields);
    await this.change(duplicate, { ...DEFAULT_OPTIONS, ...fields.url.options, ...fields });
    return duplicate.id;
  }

  async change(mailbox: Mailbox, changes: MailboxChanges): Promise<void> {
    refuseIfFromSettings(mailbox);
    await this.apply(mailbox, { ...this.columnsOf(changes, mailbox), ...NOT_FROM_SETTINGS });
  }

  async remove(mailbox: Mailbox): Promise<void> {
    refuseIfFromSettings(mailbox);
    await this.delete(mailbox.id);
  }

  /** A sender's own INBOX needs a posting address. */
  async privacyProblemOf(mailbox: Mailbox): Promise<Message | null> {
    const { address } = mailbox;
    const owner = await this.senderAmong(mailbox, address ? [address] : addressesAtHostOf(mailbox));
    return owner ? personalInboxProblem(owner, { guessed: !address }) : null;
  }

  /** Where the account's address is unknown, each mail must show that it was sent to an account that is no sender's. */
  async privacyProblemOfMail(mailbox: Mailbox, headers: MailHeaders): Promise<Message | null> {
    if (mailbox.address || !takesWholeInbox(mailbox)) return null;
    const { candidates, addressed } = accountCluesIn(headers, mailbox);
    const owner = await this.senderAmong(mailbox, candidates);
    if (owner) return personalInboxProblem(owner, { guessed: true });
    return addressed ? null : unknownAccountProblem(mailbox);
  }

  /**
   * Makes the mailbox that came from the settings match them. While they stay the same, it is not disturbed.
   * A setting that is absent takes nothing away: not the mailbox, its posting address or its credential.
   */
  async syncWithSettings(blogId: string, given: Settings): Promise<void> {
    const existing = await this.mailboxes.findFromSettings();
    if (!given.mailboxUrl) return this.keepWithoutSetting(blogId, existing, given);
    const url = withGrant(parseMailboxUrl(given.mailboxUrl), given, existing);
    const postingAddress =
      given.postingAddress === undefined ? await this.keptPostingAddress(blogId, url, existing) : given.postingAddress;
    const fields = { ...DEFAULT_OPTIONS, address: ownAddressOf(url), ...url.options, url, postingAddress };
    try {
      const duplicate = await this.findDuplicate(fields);
      if (duplicate && duplicate.blogId !== blogId) throw new ConflictError('Another blog has this mailbox.');
      if (duplicate && existing && duplicate.id !== existing.id) await this.delete(existing.id);
      const mailbox = duplicate ?? existing;
      if (mailbox) await this.apply(mailbox, this.columnsOf(fields, mailbox));
      const id = mailbox?.id ?? (await this.insert(blogId, fields));
      if (!mailbox?.fromSettings) await this.mailboxes.setOrigin(id, { fromSettings: true, wasFromSettings: false });
    } catch (error) {
      if (!(error instanceof InvalidMailboxError || error instanceof ConflictError)) throw error;
      const aboutAddress = error instanceof InvalidMailboxError && error.field === 'postingAddress';
      throw new InvalidSettingsError([
        `MAILROLL_${aboutAddress ? 'POSTING_ADDRESS' : 'MAILBOX_URL'}: ${error.message}`,
      ]);
    }
  }

  /** Makes the mailbox of the settings an ordinary one for good. */
  async detachFromSettings(): Promise<void> {
    const mailbox = await this.mailboxes.findFromSettings();
    if (mailbox) await this.mailboxes.setOrigin(mailbox.id, NOT_FROM_SETTINGS);
  }

  private async keepWithoutSetting(
    blogId: string,
    mailbox: Mailbox | null,
    { postingAddress }: Settings,
  ): Promise<void> {
    if (postingAddress && !(await this.mailboxes.ownAddressesOf(blogId)).includes(postingAddress)) {
      log.warn('MAILROLL_POSTING_ADDRESS does nothing without MAILROLL_MAILBOX_URL. Use `mailroll mailboxes set`.');
    }
    if (!mailbox?.fromSettings) return;
    await this.mailboxes.setOrigin(mailbox.id, { fromSettings: false, wasFromSettings: true });
    log.warn(
      `MAILROLL_MAILBOX_URL is not set. Its mailbox ${mailbox.username} stays until \`mailroll mailboxes remove\` removes it.`,
    );
  }

  /**
   * The posting address to keep when its setting is absent. Without one, an INBOX's private mail would become drafts.
   */
  private async keptPostingAddress(blogId: string, url: MailboxUrl, existing: Mailbox | null): Promise<string | null> {
    const here = (await this.mailboxes.listByPlace(mailboxPlace(url))).filter((mailbox) => mailbox.blogId === blogId);
    const sameLogin = existing?.username.toLowerCase() === url.username.toLowerCase();
    const known = here.find(({ id }) => id === existing?.id) ?? here[0];
    return (known ?? (sameLogin && url.folder === 'INBOX' ? existing : null))?.postingAddress ?? null;
  }

  private async findDuplicate({ url, postingAddress = null }: MailboxChanges): Promise<Mailbox | undefined> {
    return (await this.mailboxes.listByPlace(mailboxPlace(url))).find(
      (mailbox) => mailbox.postingAddress === postingAddress,
    );
  }

  private async insert(blogId: string, fields: MailboxChanges): Promise<string> {
    const columns = { ...this.columnsOf(fields, null), id: newId(), blogId };
    await this.check(columns as Mailbox);
    await this.database.transaction(async () => {
      await this.mailboxes.insert(columns);
      await this.former.restorePosition(columns.id);
    });
    return columns.id;
  }

  private delete(id: string): Promise<void> {
    return this.database.transaction(async () => {
      await this.former.savePosition(id);
      await this.mailboxes.delete(id);
    });
  }

  private async senderAmong(mailbox: Mailbox, own: string[]): Promise<string | null> {
    if (!takesWholeInbox(mailbox)) return null;
    for (const address of own) if (await this.senders.findAllowed(mailbox.blogId, address)) return address;
    return null;
  }

  private async apply(mailbox: Mailbox, columns: MailboxColumns): Promise<void> {
    // A sender who was allowed since stops only this mailbox, and never the start of the whole installation.
    if (Object.entries(columns).every(([name, value]) => mailbox[name as keyof Mailbox] === value)) return;
    const next = { ...mailbox, ...columns };
    await this.check(next);
    await this.database.transaction(async () => {
      const replaced = next.place !== mailbox.place || next.protocol !== mailbox.protocol;
      if (replaced) {
        await this.former.savePosition(mailbox.id);
        await this.mailboxes.resetProgress(mailbox.id);
      }
      await this.mailboxes.update(mailbox.id, columns);
      if (replaced) await this.former.restorePosition(mailbox.id);
      if (next.address || next.postingAddress) await this.turnedAway.markWantedWithAddress(next.id);
      // It has turned out to be a personal inbox, so the records of its other mail are private.
      if (next.postingAddress && !mailbox.postingAddress) await this.turnedAway.deleteLeft(next.id);
    });
  }

  private columnsOf({ url, ...options }: MailboxChanges, existing: Mailbox | null): MailboxColumns {
    const { secret: given, options: urlOptions, ...server } = url;
    const known = given && existing && this.credentials.matches(existing, given);
    const credential = given && !known ? { credential: this.credentials.seal(given) } : {};
    const sameAccount = existing?.host === url.host && existing.username === url.username;
    // A stored password is reused only for the same server, account, port, TLS mode and login method.
    const sameWay = sameAccount && (['port', 'tls', 'auth'] as const).every((name) => existing[name] === url[name]);
    if (!given && !sameWay) throw new InvalidMailboxError('url', 'needs a password, or a refresh token for OAuth');
    const address = sameAccount ? existing.address : ownAddressOf(url);
    return { ...server, place: mailboxPlace(url), address, ...urlOptions, ...options, ...credential };
  }

  private async check(mailbox: Mailbox): Promise<void> {
    const clash = mailboxOptionsProblem(mailbox);
    if (clash) throw new InvalidMailboxError('afterStoring', clash);
    const problem = await this.privacyProblemOf(mailbox);
    if (problem) throw new InvalidMailboxError('postingAddress', inEnglish(problem));
  }
}

function takesWholeInbox({ postingAddress, folder }: Mailbox): boolean {
  return !postingAddress && folder === 'INBOX';
}

/** A URL without a password logs in with the settings' OAuth grant, or else with the one that is stored. */
function withGrant(url: MailboxUrl, settings: Settings, existing: Mailbox | null): MailboxUrl {
  if (url.secret) return url;
  const grant = grantOfSettings(settings);
  const oauthProvider = grant?.provider ?? url.oauthProvider ?? existing?.oauthProvider;
  return oauthProvider ? { ...url, auth: 'oauth', oauthProvider, secret: grant?.refreshToken ?? '' } : url;
}

function refuseIfFromSettings({ fromSettings }: Mailbox): void {
  if (fromSettings)
    throw new RefusalError(message('owner.refusal.mailboxFromSettings', { setting: 'MAILROLL_MAILBOX_URL' }));
}
