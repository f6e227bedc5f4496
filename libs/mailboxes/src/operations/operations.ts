import type { MessageCode } from '#libs/i18n';

/** Without a folder, an operation works on the mailbox's own. */
interface InFolder {
  folder?: string;
}

/** IMAP's UIDs, or POP3's unique ids. */
interface OfMails extends InFolder {
  uids: string[];
}

export interface RemoteMailSearch extends InFolder {
  from?: string;
  to?: string;
  subject?: string;
  text?: string;
  /** Days, as YYYY-MM-DD, by when the server received the mail. */
  since?: string;
  before?: string;
  larger?: number;
  smaller?: number;
  flag?: string;
  notFlag?: string;
}

export const MAIL_ORDERS = ['arrival', 'date', 'from', 'subject', 'size'] as const;

export interface Paging {
  limit: number;
  cursor?: number;
}

export interface RemoteMailSummary {
  uid: string;
  from: string | null;
  subject: string;
  date: string | null;
  bytes: number;
  flags: string[];
}

export const MAILBOX_TROUBLES = ['unreachable', 'tls', 'login', 'folder', 'refused', 'dropped', 'setup'] as const;

export type MailboxTrouble = (typeof MAILBOX_TROUBLES)[number];

/** Each in words for a blog's owner. */
export const MAILBOX_CAUSES: Record<MailboxTrouble, MessageCode> = {
  unreachable: 'cause.mailboxUnreachable',
  dropped: 'cause.mailboxUnreachable',
  tls: 'cause.mailboxTls',
  login: 'cause.mailboxLogin',
  refused: 'cause.mailboxRefused',
  folder: 'cause.mailboxSetup',
  setup: 'cause.mailboxSetup',
};

export type ConnectionTestResult =
  | { ok: true; encrypted: boolean; capabilities: string[]; mails: number }
  | { ok: false; trouble: MailboxTrouble; problem: string };

export type ImportCounts = Record<'stored' | 'duplicate' | 'refused' | 'turnedAway', number>;

/** Everything that a fetcher does to a mailbox on request. A raw mail is named by its key in storage. */
export interface MailboxOperations {
  test(input: object): ConnectionTestResult;
  capabilities(input: object): { capabilities: string[]; delimiter: string | null };
  listFolders(input: object): { path: string; specialUse: string | null; selectable: boolean }[];
  createFolder(input: { folder: string }): { path: string };
  renameFolder(input: { folder: string; to: string }): { path: string };
  deleteFolder(input: { folder: string }): null;
  folderStatus(input: InFolder): { mails: number; unread: number | null; bytes: number };
  search(input: RemoteMailSearch & Paging & { sort: (typeof MAIL_ORDERS)[number]; order: 'asc' | 'desc' }): {
    items: RemoteMailSummary[];
    total: number;
    next: string | null;
  };
  headers(input: InFolder & { uid: string }): { name: string; value: string }[];
  download(input: InFolder & { uid: string }): { key: string };
  changeFlags(input: OfMails & { set: string[]; clear: string[] }): { mails: number };
  countFlags(input: InFolder): Record<string, number>;
  copy(input: OfMails & { to: string }): { mails: number };
  move(input: OfMails & { to: string }): { mails: number };
  append(input: InFolder & { key: string; flags: string[] }): { uid: string | null };
  delete(input: OfMails): { mails: number; expunged: boolean };
  expunge(input: InFolder): { mails: number };
  import(input: RemoteMailSearch & Paging & { anyRecipient: boolean }): ImportCounts & { next: string | null };
}

export type OperationName = keyof MailboxOperations;
export type OperationInput<Name extends OperationName> = Parameters<MailboxOperations[Name]>[0];
export type OperationResult<Name extends OperationName> = ReturnType<MailboxOperations[Name]>;

/** The rest must be allowed first, because the mailbox may be someone's own inbox. */
export const ALWAYS_ALLOWED: readonly OperationName[] = ['test', 'listFolders'];

/** Their results hold mail content, so they travel through storage and not through Redis. */
export const RETURNS_MAIL_CONTENT: readonly OperationName[] = ['search', 'headers'];

export type OperationErrorKind = 'not-allowed' | 'not-found' | 'impossible' | 'server' | 'no-fetcher' | 'no-answer';

export type OperationResponse =
  { result: unknown } | { resultKey: string } | { failed: OperationErrorKind; problem: string };

export class OperationError extends Error {
  constructor(
    readonly kind: OperationErrorKind,
    message: string,
  ) {
    super(message);
  }
}
