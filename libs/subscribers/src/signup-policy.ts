import { Injectable } from '@nestjs/common';
import { type Blog, canonicalAddress, canonicalAddressSql, domainEntryOf } from '#libs/blogs';
import { Database } from '#libs/database';
import { mailLeaves, parseSmtpUrl, Settings } from '#libs/settings';

/** Off by default where Mailroll cannot send mail. */
export function subscriptionsEnabled(settings: Pick<Settings, 'subscriptions' | 'smtpUrl' | 'smtpElsewhere'>): boolean {
  return settings.subscriptions ?? mailLeaves(settings);
}

@Injectable()
export class SignupPolicy {
  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Anyone who fills the form in sees the `From` address. If that is a private one, the operator must turn the form on. */
  async offersForm(blog: Pick<Blog, 'id' | 'mailFrom' | 'visibility'>): Promise<boolean> {
    if (blog.visibility === 'readers') return false;
    const { subscriptions, smtpUrl, mailFrom } = this.settings;
    if (subscriptions !== undefined || !mailLeaves(this.settings)) return subscriptionsEnabled(this.settings);
    const from = blog.mailFrom ?? mailFrom ?? (smtpUrl ? userOf(smtpUrl) : await this.notedAccount());
    // No notifier has started yet, and its account may be private.
    if (from === null) return false;
    return !(await this.isPrivate(/<(.*)>$/.exec(from)?.[1] ?? from, blog.id));
  }

  /** The notifier calls this. A blog's pages show the form or not, so another account gives each a new edition. */
  async noteAccount(smtpUrl: string): Promise<void> {
    await this.database.rows(
      `WITH noted AS (UPDATE installation SET sending_account = $1 WHERE sending_account IS DISTINCT FROM $1 RETURNING id)
       UPDATE blogs SET edition = DEFAULT WHERE EXISTS (TABLE noted)`,
      [userOf(smtpUrl)],
    );
  }

  private async notedAccount(): Promise<string | null> {
    const sql = 'SELECT sending_account FROM installation';
    return (await this.database.row<{ sendingAccount: string | null }>(sql))?.sendingAccount ?? null;
  }

  /** An author's, now or in the past and on any blog, or that of an everyday inbox. */
  private async isPrivate(address: string, blogId: string): Promise<boolean> {
    const found = await this.database.row(
      `SELECT FROM sender_addresses WHERE compared = $1 OR (compared = $2 AND blog_id = $3)
       UNION ALL SELECT FROM posts WHERE ${canonicalAddressSql('author')} = $1
       UNION ALL SELECT FROM mailboxes WHERE posting_address IS NOT NULL AND ${canonicalAddressSql('address')} = $1
       LIMIT 1`,
      [canonicalAddress(address), domainEntryOf(address), blogId],
    );
    return found !== null;
  }
}

function userOf(smtpUrl: string): string {
  const route = parseSmtpUrl(smtpUrl);
  return route.kind === 'smtp' ? route.user : '';
}
