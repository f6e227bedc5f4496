import { Injectable } from '@nestjs/common';
import { Database, isSecondTap, newId } from '#libs/database';
import { hashOfToken, isLinkToken } from '#libs/notices';

/** How long the new owner has to accept. */
export const HANDOVER_DAYS = 7;

/** An offer of a blog, which changes nothing until it is accepted. A blog has at most one. */
export interface Handover {
  id: string;
  createdAt: Date;
  blogId: string;
  address: string;
}

const OPEN = `handovers.created_at > now() - interval '${HANDOVER_DAYS} days'`;

@Injectable()
export class HandoverRepository {
  constructor(private readonly database: Database) {}

  /** The new id ends the link of any earlier offer. */
  async replace(blogId: string, address: string): Promise<Handover> {
    const handover = await this.database.row<Handover>(
      `INSERT INTO handovers (id, blog_id, address) VALUES ($1, $2, $3)
       ON CONFLICT (blog_id) DO UPDATE SET id = $1, address = $3, created_at = now() RETURNING *`,
      [newId(), blogId, address],
    );
    return handover!;
  }

  ofBlog(blogId: string): Promise<Handover | null> {
    return this.database.row(`SELECT * FROM handovers WHERE blog_id = $1 AND ${OPEN}`, [blogId]);
  }

  findJustOffered(blogId: string, address: string): Promise<Handover | null> {
    const sql = `SELECT * FROM handovers WHERE blog_id = $1 AND address = $2 AND ${isSecondTap('created_at')}`;
    return this.database.row(sql, [blogId, address]);
  }

  async byLink(token: string): Promise<Handover | null> {
    if (!isLinkToken(token)) return null;
    return this.database.row(
      `SELECT handovers.* FROM notice_tokens JOIN notices ON notices.id = notice_id
       JOIN handovers ON handovers.blog_id = notices.blog_id AND handovers.id::text = details->>'handoverId'
       WHERE hash = $1 AND kind = 'handover' AND ${OPEN}`,
      [hashOfToken(token)],
    );
  }

  /** The blog whose present owner accepted it by this link. */
  async findAccepted(token: string): Promise<Pick<Handover, 'blogId' | 'address'> | null> {
    if (!isLinkToken(token)) return null;
    return this.database.row(
      `SELECT blog_id, recipient AS address FROM notice_tokens JOIN notices ON notices.id = notice_id
       JOIN blogs ON blogs.id = blog_id AND owner_address = recipient WHERE hash = $1 AND kind = 'handover'`,
      [hashOfToken(token)],
    );
  }

  /** With an id, only that offer. Returns what was removed. */
  remove(blogId: string, id?: string): Promise<Handover | null> {
    const sql = 'DELETE FROM handovers WHERE blog_id = $1 AND id = coalesce($2, id) RETURNING *';
    return this.database.row(sql, [blogId, id ?? null]);
  }
}
