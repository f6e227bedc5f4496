import { Injectable } from '@nestjs/common';
import { In, Not } from 'typeorm';
import { canonicalAddress } from '#libs/blogs';
import { Database, newId, type Page, findPage, type PageRequest, prepared } from '#libs/database';
import { log } from '#libs/telemetry';
import type { Post } from '../post.js';
import type { ActorRole } from '../review/actor.js';
import { Decision, type DecisionMaker } from './decision.js';

@Injectable()
export class DecisionRepository {
  constructor(private readonly database: Database) {}

  /** Call it under the post's lock, which puts the trail in order. */
  async record(
    post: Post,
    action: Decision['action'],
    { who, role, how }: DecisionMaker,
    reason?: string,
    revisionId = post.latestRevisionId,
  ): Promise<void> {
    await this.database.rows(
      prepared(`INSERT INTO decisions (id, created_at, blog_id, post_id, revision_id, action, who, role, how, reason)
       VALUES ($1, clock_timestamp(), $2, $3, $4, $5, $6, $7, $8, $9)`),
      [newId(), post.blogId, post.id, revisionId, action, who, role, how, reason || null],
    );
    this.database.afterCommit(() => log.info({ mail: post.mailId, post: post.id, role, how }, `decision ${action}`));
  }

  /** Ignores edits. */
  findLatest(postId: string): Promise<Decision | null> {
    const sql = `SELECT * FROM decisions WHERE post_id = $1 AND action <> 'edit' ORDER BY created_at DESC, id DESC LIMIT 1`;
    return this.database.row(sql, [postId]);
  }

  async existsSince(postId: string, time: Date): Promise<boolean> {
    const last = await this.findLatest(postId);
    return last !== null && last.createdAt > time;
  }

  /** Whether a moderator or operator wrote this revision. */
  async isRewrite({ id, author }: Post, revisionId: string): Promise<boolean> {
    const edit = await this.database.table(Decision).findOneBy({ postId: id, revisionId, action: 'edit' });
    return edit !== null && edit.role !== 'system' && !isByAuthor(edit, author);
  }

  /** The last revision that its author wrote or submitted by hand, or null if they have not touched the post. */
  async lastRevisionOfAuthor(post: Post): Promise<string | null> {
    return (await this.lastOfAuthor(post))?.revisionId ?? null;
  }

  /** What the author left out stays hidden from moderators when it moves to another post. */
  async carryAuthorsEdit(from: Post, to: Post): Promise<void> {
    const last = await this.lastOfAuthor(from);
    if (last) await this.record(to, 'edit', { ...last, role: 'author' }, `Carried over from the post ${from.id}.`);
  }

  private async lastOfAuthor({ id, author }: Post): Promise<Decision | undefined> {
    const where = { postId: id, action: In(['edit', 'restore', 'submit', 'publish']), how: Not('trust' as const) };
    const decisions = await this.database.table(Decision).find({ where, order: { createdAt: 'DESC', id: 'DESC' } });
    return decisions.find((decision) => isByAuthor(decision, author));
  }

  /** A replay only reads the author's mail again. Never true of a joined post, since any of its mails may be forged. */
  async wroteAll({ id, author }: Post, by: Pick<ActorRole, 'isAuthor'>): Promise<boolean> {
    if (!by.isAuthor) return false;
    const { edits, isJoined } = (await this.database.row<{ edits: DecisionMaker[]; isJoined: boolean }>(
      prepared(`SELECT coalesce(json_agg(json_build_object('who', who, 'role', role, 'how', how)), '[]') edits,
         EXISTS (SELECT FROM joined_mails WHERE post_id = $1 OFFSET 1) is_joined
       FROM decisions WHERE post_id = $1 AND action = 'edit' AND how <> 'replay'`),
      [id],
    ))!;
    return !isJoined && edits.every((edit) => isByAuthor(edit, author));
  }

  list(filters: Partial<Pick<Decision, 'blogId' | 'postId' | 'action'>>, page: PageRequest): Promise<Page<Decision>> {
    return findPage(this.database.table(Decision), filters, page);
  }
}

/** An author can act from another of their addresses, or as a moderator. A token can be named anything. */
function isByAuthor({ who, role, how }: DecisionMaker, author: string): boolean {
  return role === 'author' || (how !== 'api' && canonicalAddress(who) === canonicalAddress(author));
}
