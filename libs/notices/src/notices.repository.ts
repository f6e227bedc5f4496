import { Injectable } from '@nestjs/common';
import { Database, newId } from '#libs/database';
import { Settings } from '#libs/settings';
import { type Lineage, Work } from '#libs/work';
import type { Notice, NoticeDetails, NoticeKind } from './notice.js';
import { hashOfToken, isLinkToken, newTokens, type Tokens } from './tokens.js';

export interface NewNotice<Kind extends NoticeKind> {
  kind: Kind;
  blogId: string;
  recipient: string;
  details: NoticeDetails[Kind];
  postId?: string;
  revisionId?: string;
  onceKey?: string;
}

/** The notice that a token came in. */
export interface TokenHolder extends Notice {
  postId: string;
  revisionId: string;
  expired: boolean;
}

@Injectable()
export class Notices {
  constructor(
    private readonly database: Database,
    private readonly work: Work,
    private readonly settings: Settings,
  ) {}

  async add<Kind extends NoticeKind>(notice: NewNotice<Kind>, { source, priority, traceId }: Lineage): Promise<void> {
    const { blogId, kind, recipient, postId, revisionId, details, onceKey } = notice;
    const id = newId();
    const added = await this.database.row(
      `INSERT INTO notices (id, blog_id, kind, recipient, post_id, revision_id, details, once_key, source, priority, trace_id)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) ON CONFLICT (once_key) DO NOTHING RETURNING id`,
      [id, blogId, kind, recipient, postId, revisionId, JSON.stringify(details), onceKey, source, priority, traceId],
    );
    if (added) this.work.wake('notice', { id, priority });
  }

  /** Commits the hashes before the tokens leave, so a notice that arrives always works. Earlier tokens stay valid. */
  async mintTokens(noticeId: string): Promise<Tokens> {
    const tokens = newTokens();
    await this.database.rows('INSERT INTO notice_tokens (notice_id, hash) VALUES ($1, $2), ($1, $3)', [
      noticeId,
      hashOfToken(tokens.link),
      hashOfToken(tokens.replyKey),
    ]);
    return tokens;
  }

  async byLink(token: string): Promise<TokenHolder | null> {
    return isLinkToken(token) ? this.byToken(token) : null;
  }

  async byReplyKey(key: string): Promise<TokenHolder | null> {
    return isLinkToken(key) ? null : this.byToken(key);
  }

  private byToken(token: string): Promise<TokenHolder | null> {
    return this.database.row<TokenHolder>(
      `SELECT notices.*, notice_tokens.created_at < now() - $2 * interval '1 day' expired
       FROM notice_tokens JOIN notices ON notices.id = notice_id WHERE hash = $1 AND post_id IS NOT NULL`,
      [hashOfToken(token), this.settings.linkDays],
    );
  }
}
