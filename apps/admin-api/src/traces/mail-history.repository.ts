import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Blog } from '#libs/blogs';
import { Database } from '#libs/database';
import { TurnedAwayMail } from '#libs/mailboxes';
import type { DeferredMail } from '#libs/mails';
import type { Notice } from '#libs/notices';
import { Decision, type Photo, type Post, type Publication } from '#libs/posts';
import { isCatchingUpSql } from '#libs/work';
import type { MailHistory, TracedDelivery, TracedMail } from './mail-history.js';

@Injectable()
export class MailHistoryRepository {
  constructor(private readonly database: Database) {}

  findMail(id: string): Promise<TracedMail | null> {
    return this.database.row<TracedMail>('SELECT * FROM mails WHERE id = $1', [id]);
  }

  findTurnedAway(id: string): Promise<TurnedAwayMail | null> {
    return this.database.table(TurnedAwayMail).findOneBy({ id });
  }

  findDeferred(id: string): Promise<DeferredMail | null> {
    return this.database.row<DeferredMail>('SELECT * FROM deferred_mails WHERE id = $1', [id]);
  }

  async blogsOf(rows: { blogId: string }[]): Promise<(row: { blogId: string }) => MailHistory['blog']> {
    const blogs = await this.database.table(Blog).findBy({ id: In(rows.map(({ blogId }) => blogId)) });
    return ({ blogId }) => blogs.find(({ id }) => id === blogId) as Blog;
  }

  /** The same few queries for any number of mails. A post's work counts whichever mail or person caused it. */
  async historiesOf(mails: TracedMail[]): Promise<MailHistory[]> {
    if (mails.length === 0) return [];
    const mailIds = mails.map(({ id }) => id);
    const posts = await this.database.rows<Post & { tracedMailId: string; isCatchingUp: boolean }>(
      `SELECT posts.*, own.mail_id traced_mail_id, ${isCatchingUpSql('posts.blog_id')} is_catching_up
       FROM post_mails own JOIN posts ON posts.id = post_id
       WHERE own.mail_id = ANY($1)`,
      [mailIds],
    );
    const postIds = [...posts.map(({ id }) => id), ...mails.flatMap(({ removedPostId }) => removedPostId ?? [])];
    const work = <Row>(table: string, more = ''): Promise<Row[]> =>
      this.database.rows<Row>(`SELECT * ${more} FROM ${table} WHERE trace_id = ANY($1) OR post_id = ANY($2)`, [
        mailIds,
        postIds,
      ]);
    const ofTarget = (column: string): string =>
      `, (SELECT ${column} FROM targets WHERE id = target_id) AS target_${column}`;
    const [blogOf, photos, notices, publications, deliveries, decisions] = await Promise.all([
      this.blogsOf(mails),
      work<Photo>('photos'),
      work<Notice>('notices'),
      work<Publication>('publications'),
      work<TracedDelivery>('deliveries', ofTarget('kind') + ofTarget('paused')),
      this.database.table(Decision).find({ where: { postId: In(postIds) }, order: { createdAt: 'ASC' } }),
    ]);
    return mails.map((mail) => {
      const post = posts.find(({ tracedMailId }) => tracedMailId === mail.id) ?? null;
      const postId = post?.id ?? mail.removedPostId;
      const own = <Row extends { traceId?: string | null; postId: string | null }>(rows: Row[]): Row[] =>
        rows.filter((row) => row.traceId === mail.id || (postId !== null && row.postId === postId));
      return {
        mail,
        blog: blogOf(mail),
        isCatchingUp: post?.isCatchingUp ?? false,
        post,
        photos: own(photos),
        notices: own(notices),
        decisions: own(decisions),
        publications: own(publications),
        deliveries: own(deliveries),
      };
    });
  }
}
