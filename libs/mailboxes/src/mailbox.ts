import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';
import type { MailboxOptions, MailboxServer } from '#libs/settings';

/** What the lease holder last saw. `locked-out` is a refused password or a revoked grant. */
export type MailboxHealth = 'connecting' | 'watching' | 'failing' | 'locked-out';

/** `unwatched` means that no living fetcher holds it. */
export const MAILBOX_STATES = ['unwatched', 'connecting', 'watching', 'failing', 'locked-out', 'paused'] as const;

export type MailboxState = (typeof MAILBOX_STATES)[number];

export interface ImapCursor {
  uidValidity: string;
  /** Everything up to here has been dealt with. */
  lastUid: number;
  /** Mail below this UID was there at the first sync, and is fetched only if it arrived after `startsAt`. */
  firstNewUid: number;
}

/** POP3's cursor is the table `listed_mails`. This says that the first listing is in it. */
export interface Pop3Cursor {
  listed: true;
  /** That listing was Gmail's of the last 30 days. */
  recent?: boolean;
}

@Entity('mailboxes')
export class Mailbox extends Row implements MailboxServer, MailboxOptions {
  @Column('uuid') blogId!: string;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text') protocol!: MailboxServer['protocol'];
  @Column('text') host!: string;
  @Column('integer') port!: number;
  @Column('boolean') implicitTls!: boolean;
  @Column('text') tls!: MailboxServer['tls'];
  @Column('text') username!: string;
  @Column('text') auth!: MailboxServer['auth'];
  @Column('text', { nullable: true }) oauthProvider!: MailboxServer['oauthProvider'];
  @Column('text') folder!: string;
  /** Server, user and folder, in the form in which they are compared. */
  @Column('text') place!: string;
  /** The account's own address, where it was given or the login tells it. */
  @Column('text', { nullable: true }) address!: string | null;
  @Column('text', { nullable: true }) postingAddress!: string | null;
  @Column('text') afterStoring!: MailboxOptions['afterStoring'];
  @Column('text', { nullable: true }) moveTo!: string | null;
  @Column('integer', { nullable: true }) pollSeconds!: number | null;
  @Column('boolean') allowOperations!: boolean;
  /** Made by `MAILROLL_MAILBOX_URL`, and changed only there. */
  @Column('boolean') fromSettings!: boolean;
  /** That setting is absent now. It takes the row back when it returns, unless a person has changed the row. */
  @Column('boolean') wasFromSettings!: boolean;
  @Column('boolean') paused!: boolean;
  /** It was paused because its blog was deleted, and has not been fetched since. A “no” may lie in it. */
  @Column('boolean') isBehind!: boolean;
  /** When it last ceased to be behind. */
  @Column('timestamptz', { nullable: true }) caughtUpAt!: Date | null;
  /** The password or refresh token, sealed. */
  @Column('text') credential!: string;

  @Column('uuid', { nullable: true }) holderId!: string | null;
  /** A fencing token. Each new lease and each change raises it, so writes under an older lease fail. */
  @Column('integer') epoch!: number;
  /** Mail from before this is left alone. */
  @Column('timestamptz') startsAt!: Date;
  @Column('jsonb', { nullable: true }) cursor!: ImapCursor | Pop3Cursor | null;
  @Column('integer') fetchesAsked!: number;
  @Column('integer') fetchesDone!: number;

  @Column('text') health!: MailboxHealth;
  @Column('timestamptz', { nullable: true }) lastSuccessAt!: Date | null;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) lastErrorAt!: Date | null;
  @Column('timestamptz', { nullable: true }) failingSince!: Date | null;
  /** No fetcher connects before this. */
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
}

export interface MailboxStatus extends Mailbox {
  state: MailboxState;
  /** The name of the living fetcher that holds it. */
  holder: string | null;
}
