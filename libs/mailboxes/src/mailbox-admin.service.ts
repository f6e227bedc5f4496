import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { AuditTrail, type Manager, RefusalError, requireOperator } from '#libs/blogs';
import { Database } from '#libs/database';
import { message } from '#libs/i18n';
import { formatMailboxUrl, type MailboxUrl, parseMailboxUrl } from '#libs/settings';
import { type MailboxChanges, MailboxService } from './mailbox-service.js';
import type { Mailbox } from './mailbox.js';
import { MailboxRepository } from './mailbox.repository.js';
import { FetcherClient } from './operations/fetcher-client.js';
import type { ConnectionTestResult } from './operations/operations.js';

/** A password or a refresh token. */
export const mailboxSecret = z
  .string()
  .max(8192)
  .regex(/^\P{Cc}+$/u, 'must be one line of text');

export function withMailboxPassword(url: MailboxUrl, password: string): MailboxUrl {
  return { ...url, auth: url.auth === 'apop' ? 'apop' : 'password', oauthProvider: null, secret: password };
}

/** What a person or a token does to a mailbox. Each change is audited, and the fetchers hear of it at once. */
@Injectable()
export class MailboxAdminService {
  constructor(
    private readonly mailboxService: MailboxService,
    private readonly mailboxes: MailboxRepository,
    private readonly fetcherClient: FetcherClient,
    private readonly audit: AuditTrail,
    private readonly database: Database,
  ) {}

  /** Whoever adds a mailbox chooses the host that a fetcher connects to. Returns its id. */
  add(blogId: string, fields: MailboxChanges, by: Manager): Promise<string> {
    return this.changing(async () => {
      requireOperator(by);
      const id = await this.mailboxService.create(blogId, fields);
      await this.audit.record(by, 'mailbox add', { id, blogId }, { url: formatMailboxUrl(fields.url) });
      return id;
    });
  }

  change(mailbox: Mailbox, changes: MailboxChanges, by: Manager): Promise<void> {
    const { url, postingAddress, ...options } = changes;
    return this.changing(async () => {
      await this.mailboxService.change(mailbox, changes);
      // A posting address can be a secret.
      const changed = { newCredential: Boolean(url.secret), newPostingAddress: postingAddress !== undefined };
      await this.audit.record(by, 'mailbox change', mailbox, { ...options, url: formatMailboxUrl(url), ...changed });
    });
  }

  /**
   * `shownUrl` is the mailbox as the person saw it when they typed. If the operator has moved it since, the password is
   * for another server, and is dropped. It never replaces the password that sends mail, which is a setting.
   */
  async setPassword(mailbox: Mailbox, shownUrl: string, password: string, by: Manager): Promise<void> {
    const url = formatMailboxUrl(mailbox);
    if (url !== shownUrl) throw new RefusalError(message('owner.refusal.mailboxMoved'));
    const problem = await this.mailboxService.privacyProblemOf(mailbox);
    if (problem) throw new RefusalError(problem);
    await this.change(mailbox, { url: withMailboxPassword(parseMailboxUrl(url), password) }, by);
    // The same password as before changes nothing, but its account may have been unlocked.
    await this.mailboxes.requestFetch(mailbox.id);
  }

  /** It logs in with the mailbox's credentials, so it is audited like a change. */
  async test(mailbox: Mailbox, by: Manager): Promise<ConnectionTestResult> {
    await this.audit.record(by, 'mailbox test', mailbox);
    return this.fetcherClient.runOperation(mailbox, 'test', {});
  }

  /** For a Test button. A login that works ends the wait that follows a failure. */
  async testAndFetch(mailbox: Mailbox, by: Manager): Promise<ConnectionTestResult> {
    const result = await this.test(mailbox, by);
    if (result.ok) await this.mailboxes.requestFetch(mailbox.id);
    return result;
  }

  setPaused(mailbox: Mailbox, paused: boolean, by: Manager): Promise<void> {
    return this.changing(async () => {
      await this.mailboxes.setPaused(mailbox.id, paused);
      await this.audit.record(by, paused ? 'mailbox pause' : 'mailbox resume', mailbox);
    });
  }

  /** Call it in the transaction that deletes or undeletes the blog. */
  async setPausedWithBlog(blogId: string, paused: boolean): Promise<void> {
    await this.mailboxes.setPausedWithBlog(blogId, paused);
    this.database.afterCommit(() => void this.fetcherClient.requestRebalance());
  }

  remove(mailbox: Mailbox, by: Manager): Promise<void> {
    return this.changing(async () => {
      await this.mailboxService.remove(mailbox);
      await this.audit.record(by, 'mailbox remove', mailbox, { url: formatMailboxUrl(mailbox) });
    });
  }

  private async changing<T>(work: () => Promise<T>): Promise<T> {
    const result = await this.database.transaction(work);
    void this.fetcherClient.requestRebalance();
    return result;
  }
}
