import { Injectable } from '@nestjs/common';
import { In, Raw } from 'typeorm';
import { canonicalAddress, canonicalAddressSql } from '#libs/blogs';
import {
  prepared,
  storable,
  ConflictError,
  Database,
  newId,
  type Page,
  toPage,
  findPage,
  type PageRequest,
} from '#libs/database';
import { Post } from './post.js';
import { Revision, type RevisionPart } from './revision.js';

type NewPost = Pick<Post, 'id' | 'blogId' | 'mailId' | 'author' | 'state' | 'title' | 'datedAt' | 'latestRevisionId'> &
  Partial<Post>;

/** A page of revisions ends early, rather than hold more than this. It always has one. */
const MAX_PAGE_BYTES = 2_000_000;

@Injectable()
export class PostRepository {
  constructor(private readonly database: Database) {}

  add(post: NewPost): Promise<Post> {
    return this.database.statements(Post).create(post);
  }

  async addRevision(revision: Omit<Revision, 'createdAt'>): Promise<void> {
    await this.database.statements(Revision).insert(revision);
  }

  /** SQL, which spares a hot path the cost of TypeORM's query builder. */
  find(id: string): Promise<Post | null> {
    return this.database.row(prepared('SELECT * FROM posts WHERE id = $1'), [id]);
  }

  findRevision(id: string): Promise<Revision | null> {
    return this.database.statements(Revision).find('id', id);
  }

  findByMail(mailId: string): Promise<Post | null> {
    return this.database.row(
      prepared('SELECT * FROM posts WHERE id = (SELECT post_id FROM post_mails WHERE mail_id = $1)'),
      [mailId],
    );
  }

  async mailIdsOf(id: string): Promise<string[]> {
    const rows = await this.database.rows<{ mailId: string }>('SELECT mail_id FROM post_mails WHERE post_id = $1', [
      id,
    ]);
    return rows.map(({ mailId }) => mailId);
  }

  /** The post of one of these authors that a mail answers, or else their newest with its title. A held one may be forged. */
  findMeantBy(blogId: string, authors: string[], mail: { parentIds: string[]; title: string }): Promise<Post | null> {
    return this.database.row<Post>(
      `SELECT posts.* FROM posts JOIN post_mails ON post_id = posts.id JOIN mails ON mails.id = post_mails.mail_id
       WHERE posts.blog_id = $1 AND ${canonicalAddressSql('author')} = ANY($2) AND posts.state <> 'held'
         AND (message_id = ANY($3) OR title = $4)
       ORDER BY array_position($3, message_id), posts.id DESC LIMIT 1`,
      [blogId, authors, mail.parentIds.map((id) => storable(id, 1000)), storable(mail.title, 1000)],
    );
  }

  latestRevision(post: Pick<Post, 'latestRevisionId'>): Promise<Revision> {
    return this.database.statements(Revision).get(post.latestRevisionId);
  }

  /** The ids of a revision's photos and videos, in order, without loading its text. */
  async figureIdsOf(revisionId: string): Promise<string[]> {
    const sql = `SELECT jsonb_path_query_array(figures, '$[*].id') ids FROM revisions WHERE id = $1`;
    return (await this.database.row<{ ids: string[] }>(sql, [revisionId]))?.ids ?? [];
  }

  async revisionsOf(postId: string, { limit, cursor }: PageRequest): Promise<Page<Revision>> {
    const sizes = await this.database.rows<{ id: string; fits: boolean }>(
      `SELECT id, sum(blocks_bytes + trimmed_bytes) OVER (ORDER BY id DESC) <= $4 fits FROM revisions
       WHERE post_id = $1 AND ($2::uuid IS NULL OR id < $2) ORDER BY id DESC LIMIT $3`,
      [postId, cursor, limit + 1, MAX_PAGE_BYTES],
    );
    const { items, next } = toPage(sizes, Math.min(limit, sizes.filter(({ fits }) => fits).length || 1));
    const where = { id: In(items.map(({ id }) => id)) };
    return { items: await this.database.table(Revision).find({ where, order: { id: 'DESC' } }), next };
  }

  /** Those that exist, in the order of `ids`. */
  async revisionsById(ids: string[]): Promise<Revision[]> {
    return inOrderOf(ids, await this.database.table(Revision).findBy({ id: In(ids) }));
  }

  /** The post's revisions that list an attachment with one of these keys, or with one of these names and sizes. */
  async revisionIdsHolding(
    postId: string,
    keys: string[],
    files: Pick<RevisionPart, 'name' | 'bytes'>[],
  ): Promise<string[]> {
    const rows = await this.database.rows<{ id: string }>(
      `SELECT id FROM revisions WHERE post_id = $1 AND EXISTS (
         SELECT FROM jsonb_array_elements(parts) part
         WHERE part->>'key' = ANY($2) OR concat(part->>'bytes', ' ', part->>'name') = ANY($3))`,
      [postId, keys, files.map(({ name, bytes }) => `${bytes} ${name ?? ''}`)],
    );
    return rows.map(({ id }) => id);
  }

  /** The ids of the post's revisions, in one list for each wording that it has had. */
  async revisionIdsByText(postId: string): Promise<string[][]> {
    const sql = `SELECT array_agg(id::text ORDER BY id) ids FROM revisions WHERE post_id = $1
                 GROUP BY md5(jsonb_path_query_array(blocks, '$[*].html')::text)`;
    return (await this.database.rows<{ ids: string[] }>(sql, [postId])).map(({ ids }) => ids);
  }

  /** Only for those that are none of their post's versions. */
  async removeRevisions(ids: string[]): Promise<void> {
    await this.database.rows('DELETE FROM revisions WHERE id = ANY($1)', [ids]);
  }

  list(
    { author, ...filters }: Partial<Pick<Post, 'blogId' | 'state' | 'imported' | 'author'>>,
    page: PageRequest,
  ): Promise<Page<Post>> {
    const isAuthor = (column: string): string => `${canonicalAddressSql(column)} = :author`;
    const byAuthor = author === undefined ? undefined : Raw(isAuthor, { author: canonicalAddress(author) });
    return findPage(this.database.table(Post), { ...filters, author: byAuthor }, page);
  }

  /** Every change to a post happens in here: in a transaction, under a lock on its row. */
  withLock<T>(id: string, change: (post: Post) => Promise<T>): Promise<T> {
    return this.database.transaction(async () => {
      const post = await this.database.row<Post>(prepared('SELECT * FROM posts WHERE id = $1 FOR NO KEY UPDATE'), [id]);
      if (!post) throw new ConflictError(`The post ${id} has been deleted.`);
      return change(post);
    });
  }

  /**
   * For a change to which mails these posts have. A parser locks its mail and then the post, and a worker its own row
   * and then the post, so this keeps their order and avoids deadlock. The posts are passed on in the order of `ids`.
   */
  withMailsLocked<T>(ids: string[], change: (...posts: Post[]) => Promise<T>): Promise<T> {
    return this.database.transaction(async () => {
      const sql = `SELECT FROM mails WHERE id IN (SELECT mail_id FROM post_mails WHERE post_id = ANY($1))
                   ORDER BY id FOR NO KEY UPDATE`;
      await this.database.rows(sql, [ids]);
      for (const table of ['photos', 'publications', 'notices']) {
        await this.database.rows(`SELECT FROM ${table} WHERE post_id = ANY($1) ORDER BY id FOR UPDATE`, [ids]);
      }
      const posts = await this.lockAll(ids);
      const gone = ids.find((id) => !posts.some((post) => post.id === id));
      if (gone) throw new ConflictError(`The post ${gone} has been deleted.`);
      return change(...posts);
    });
  }

  /** Locks them in ascending order, as everyone must who holds two. Returns those that exist, in the order of `ids`. */
  async lockAll(ids: string[]): Promise<Post[]> {
    const sql = 'SELECT * FROM posts WHERE id = ANY($1) ORDER BY id FOR NO KEY UPDATE';
    return inOrderOf(ids, await this.database.rows<Post>(sql, [ids]));
  }

  /** Returns an unused slug, which nobody else can take until the current transaction ends. */
  async reserveSlug(blogId: string, wanted: string): Promise<string> {
    await this.database.lock(`slugs of ${blogId}`);
    // After 20 posts with one slug the suffix is random, so that the query stays small.
    const numbered = Array.from({ length: 19 }, (_, index) => `${wanted}-${index + 2}`);
    const sql = 'SELECT slug FROM posts WHERE blog_id = $1 AND slug = ANY($2)';
    const taken = await this.database.rows<Pick<Post, 'slug'>>(sql, [blogId, [wanted, ...numbered]]);
    const free = [wanted, ...numbered].find((slug) => !taken.some((row) => row.slug === slug));
    return free ?? `${wanted}-${newId().slice(-8)}`;
  }

  /** With its revisions, photos, notices and links. */
  async remove(id: string): Promise<void> {
    await this.database.table(Post).delete({ id });
  }

  async update(post: Post, changes: Partial<Post>): Promise<Post> {
    const stamped = { ...changes, changedAt: new Date() };
    await this.database.statements(Post).update(post.id, stamped);
    return { ...post, ...stamped };
  }
}

function inOrderOf<Row extends { id: string }>(ids: string[], rows: Row[]): Row[] {
  return ids.flatMap((id) => rows.find((row) => row.id === id) ?? []);
}
