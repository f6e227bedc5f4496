import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { LOCAL_SENDER } from '#libs/blogs';
import {
  Database,
  findPage,
  newId,
  type Page,
  type PageRequest,
  prepared,
  storable,
  storableMessage,
} from '#libs/database';
import { Settings } from '#libs/settings';
import { type RowChanges, type WorkOrigin, WorkRepository } from '#libs/work';
import type { NoticeText } from './notice-text.js';
import { type Bounce, Notice, type NoticeDetails, type NoticeKind, type NoticeOutcome } from './notice.js';
import { hashOfToken, isLinkToken, newNoticeTokens, type NoticeTokens } from './tokens.js';

export interface NewNotice<Kind extends NoticeKind> {
  kind: Kind;
  blogId: string;
  recipient: string;
  details: NoticeDetails[Kind];
  postId?: string;
  revisionId?: string;
  commentId?: string;
  onceKey?: string;
}

/** The notice that a token came in. */
export interface TokenNotice extends Notice {
  expired: boolean;
}

/** A `TokenNotice` that is about a post. */
export interface PostTokenNotice extends TokenNotice {
  postId: string;
  revisionId: string;
}

export type NoticeFilters = Partial<Pick<Notice, 'blogId' | 'state' | 'kind' | 'recipient'>> & {
  postId?: string;
  outcome?: NoticeOutcome;
};

/** How a notice left, or why it did not. */
export interface SendResult {
  outcome: Exclude<NoticeOutcome, 'bounced'>;
  response?: string;
  outboxKey?: string;
}

@Injectable()
export class NoticeRepository {
  constructor(
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
    private readonly settings: Settings,
  ) {}

  /** Dated by the clock and not by its transaction, so that it is later than the decision that caused it. */
  async add<Kind extends NoticeKind>(
    notice: NewNotice<Kind>,
    { source, priority, traceId }: WorkOrigin,
  ): Promise<boolean> {
    const { blogId, kind, recipient, postId, revisionId, commentId, details, onceKey } = notice;
    const id = newId();
    const added = await this.database.row(
      prepared(`INSERT INTO notices
         (id, blog_id, kind, recipient, post_id, revision_id, details, once_key, source, priority, trace_id,
         comment_id, created_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, clock_timestamp())
       ON CONFLICT (once_key) DO NOTHING RETURNING id`),
      [
        id,
        blogId,
        kind,
        recipient,
        postId,
        revisionId,
        JSON.stringify(details),
        onceKey,
        source,
        priority,
        traceId,
        commentId,
      ],
    );
    if (added) this.workRepository.wake('notice', { id, priority });
    return added !== null;
  }

  find(id: string): Promise<Notice | null> {
    return this.database.table(Notice).findOneBy({ id });
  }

  list(filters: NoticeFilters, page: PageRequest): Promise<Page<Notice>> {
    return findPage(this.database.table(Notice), filters, page);
  }

  /**
   * Commits the hashes before the tokens leave, so a notice that arrives always works. Earlier tokens stay valid.
   * The subject is kept with them, since a reply may bring back nothing else, and so is the text that it may quote.
   */
  async mintTokens(
    noticeId: string,
    tokens = newNoticeTokens(),
    subject: string | null = null,
    text?: NoticeText,
  ): Promise<NoticeTokens> {
    await this.database.rows(
      prepared(`WITH named AS (UPDATE notices SET subject = coalesce($4, subject) WHERE id = $1)
       INSERT INTO notice_tokens (notice_id, hash, notice_text) VALUES ($1, $2, NULL), ($1, $3, $5)
       ON CONFLICT (hash) DO UPDATE SET notice_text = excluded.notice_text`),
      [noticeId, hashOfToken(tokens.link), hashOfToken(tokens.replyKey), subject, text && JSON.stringify(text)],
    );
    return tokens;
  }

  async byLink(token: string): Promise<PostTokenNotice | null> {
    const notice = await this.byAnyLink(token);
    return notice?.postId && notice.revisionId ? (notice as PostTokenNotice) : null;
  }

  /** The same for a notice that may be about a comment, or go to a reader. */
  async byAnyLink(token: string): Promise<TokenNotice | null> {
    return (isLinkToken(token) && (await this.byTokens([token]))[0]) || null;
  }

  /** The notices that these keys came in, in the keys' order. Unknown keys are left out. Expiry is as of `at`. */
  async byReplyKeys(keys: string[], at?: Date): Promise<TokenNotice[]> {
    const replyKeys = keys.filter((key) => !isLinkToken(key));
    return replyKeys.length > 0 ? this.byTokens(replyKeys, at) : [];
  }

  /** As it last left. Only a notice that takes replies has it, and none that 0.1.0 sent. */
  async textOf(id: string): Promise<NoticeText | undefined> {
    const sql = `SELECT notice_text FROM notice_tokens WHERE notice_id = $1 AND notice_text IS NOT NULL
                 ORDER BY created_at DESC LIMIT 1`;
    return (await this.database.row<{ noticeText: NoticeText }>(sql, [id]))?.noticeText;
  }

  /** Drops the requests for consent that have not been written yet. One that a notifier has in hand is left to it. */
  async dropUnsentReviews(postId: string): Promise<void> {
    await this.database.rows(
      `DELETE FROM notices WHERE id IN (
         SELECT id FROM notices WHERE post_id = $1 AND kind = 'review' AND state = 'waiting' AND subject IS NULL
         FOR UPDATE SKIP LOCKED)`,
      [postId],
    );
  }

  /** Whether anyone may have been asked about this post. */
  async anyReviewLeft(postId: string): Promise<boolean> {
    const sql = `SELECT FROM notices WHERE post_id = $1 AND kind = 'review' AND subject IS NOT NULL LIMIT 1`;
    return (await this.database.row(sql, [postId])) !== null;
  }

  anyAbout(revisionId: string): Promise<boolean> {
    return this.database.table(Notice).existsBy({ revisionId });
  }

  /** Their links and reply keys then lead to the other post. */
  async move(
    from: { postId: string } | { revisionIds: string[] },
    to: { postId: string; revisionId: string },
  ): Promise<void> {
    await this.database.table(Notice).update('postId' in from ? from : { revisionId: In(from.revisionIds) }, to);
  }

  /** How often in the last day this person was told that a reply about this post changed nothing. */
  async countFruitlessAnswers(postId: string, recipient: string): Promise<number> {
    const sql = `SELECT count(*)::int count FROM notices
                 WHERE post_id = $1 AND recipient = $2 AND created_at > now() - interval '1 day'
                   AND (kind = 'help' OR (kind = 'answer' AND details->>'done' = 'false'))`;
    return (await this.database.row<{ count: number }>(sql, [postId, recipient]))?.count ?? 0;
  }

  /** How often in the last day this person was told what came of a reply about this comment. */
  async countCommentResults(commentId: string, recipient: string): Promise<number> {
    const sql = `SELECT count(*)::int count FROM notices WHERE comment_id = $1 AND recipient = $2
                 AND kind = 'comment-result' AND created_at > now() - interval '1 day'`;
    return (await this.database.row<{ count: number }>(sql, [commentId, recipient]))?.count ?? 0;
  }

  /** The latest notices with one of these subjects. */
  withSubject(subjects: string[], blogId: string | null): Promise<Notice[]> {
    const sql = `SELECT * FROM notices WHERE subject = ANY($2) AND ($1::uuid IS NULL OR blog_id = $1)
                 ORDER BY id DESC LIMIT 100`;
    return this.database.rows<Notice>(sql, [blogId, subjects]);
  }

  /** The latest mails to this reader whose subject ends the given one. */
  toReaderWithSubject(address: string, subject: string): Promise<Notice[]> {
    return this.database.rows(
      `SELECT notices.* FROM subscribers JOIN notices ON subscriber_id = subscribers.id
       WHERE address = $1 AND $2 <> subject AND right($2, length(subject)) = subject ORDER BY notices.id DESC LIMIT 5`,
      [storable(address), storable(subject)],
    );
  }

  /** Whether a mail server may still be trying to deliver any notice. */
  async anyInTransit(): Promise<boolean> {
    const sql = `SELECT FROM (SELECT finished_at FROM notices WHERE outcome = 'sent' ORDER BY id DESC LIMIT 1) latest
                 WHERE finished_at > now() - interval '7 days'
                 UNION ALL SELECT FROM notices WHERE due_at IS NOT NULL AND subject IS NOT NULL LIMIT 1`;
    return (await this.database.row(sql)) !== null;
  }

  /** For the claim's end. A bounce can be recorded before the attempt that caused it is, and then it stands. */
  outcomeChanges({ outcome, response, outboxKey }: SendResult): RowChanges {
    return {
      set: `response = $6, outbox_key = coalesce($7, outbox_key),
        outcome = CASE outcome WHEN 'bounced' THEN outcome ELSE $5 END`,
      values: [outcome, response && storableMessage(response), outboxKey],
    };
  }

  /** Queues again what an author still needs of the local outbox: the notice of a waiting draft, or a recent refusal. */
  async resendFromOutbox(): Promise<void> {
    const unheard = await this.database.rows<{ id: string }>(
      `SELECT notices.id FROM notices LEFT JOIN posts ON posts.id = post_id
       WHERE outcome = 'outbox' AND notices.state = 'done' AND recipient <> $1 AND (
         kind = 'review' AND posts.state IN ('pending', 'published') AND revision_id = latest_revision_id
           AND revision_id IS DISTINCT FROM approved_revision_id
         OR kind = 'refusal' AND notices.created_at > now() - interval '30 days')`,
      [LOCAL_SENDER],
    );
    for (const { id } of unheard) await this.workRepository.runAgain('notice', id);
  }

  /** A delay warning never replaces a final bounce. */
  async recordBounce(id: string, bounce: Bounce): Promise<void> {
    await this.database.rows(
      `UPDATE notices SET bounce = $2, outcome = CASE WHEN $3 THEN 'bounced' ELSE outcome END
       WHERE id = $1 AND ($3 OR outcome IS DISTINCT FROM 'bounced')`,
      [id, JSON.stringify(bounce), bounce.final],
    );
  }

  private byTokens(tokens: string[], at?: Date): Promise<TokenNotice[]> {
    return this.database.rows<TokenNotice>(
      `SELECT notices.*, notice_tokens.created_at < coalesce($3, now()) - $2 * interval '1 day' expired
       FROM notice_tokens JOIN notices ON notices.id = notice_id
       WHERE hash = ANY($1) ORDER BY array_position($1, hash)`,
      [tokens.map(hashOfToken), this.settings.linkDays, at],
    );
  }
}
