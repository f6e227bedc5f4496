import { Injectable } from '@nestjs/common';
import { Database, type Page, prepared, toPage, type PageRequest } from '#libs/database';
import type { Media } from '#libs/rendering';
import { type WorkOrigin, originOf, WorkRepository, type WorkState } from '#libs/work';
import { type Capabilities, Photo, type PhotoWords } from './photo.js';
import type { RenditionSettings } from './rendition-settings.js';

export type NewPhoto = Pick<Photo, 'id' | 'postId' | 'kind' | 'name' | 'type' | 'originalKey' | 'turns'>;

export interface PhotoFilters {
  blogId?: string;
  postId?: string;
  state?: WorkState;
}

/** Runs after all new mail, and counts towards no mailbox's backlog. */
export const REBUILD_WORK = { source: 'rebuild', priority: 1000 };
/** The sweeper picks up the rest. */
const MAX_REBUILD_WAKES = 500;

@Injectable()
export class PhotoRepository {
  constructor(
    private readonly database: Database,
    private readonly workRepository: WorkRepository,
  ) {}

  async add(photos: NewPhoto[], workOrigin: WorkOrigin): Promise<void> {
    if (photos.length === 0) return;
    await this.database.table(Photo).insert(photos.map((photo) => ({ ...photo, ...originOf(workOrigin) })));
    for (const { id, kind } of photos) this.workRepository.wake(kind, { id, priority: workOrigin.priority });
  }

  /** The same photo for another post. What is unfinished starts anew there. */
  async addCopy(photo: Photo, ids: Pick<Photo, 'id' | 'postId'>, workOrigin: WorkOrigin): Promise<void> {
    const isFinished = photo.state === 'done' || photo.state === 'refused';
    const anew = {
      state: 'waiting',
      dueAt: () => 'now()',
      lostClaims: 0,
      failingSince: null,
      finishedAt: null,
    } as const;
    const copy = { ...photo, ...ids, ...originOf(workOrigin), retryOf: null, ...(!isFinished && anew) };
    await this.database.table(Photo).insert(copy);
    if (!isFinished) this.workRepository.wake(photo.kind, copy);
  }

  /** Removes those whose original none of the post's revisions has any more. */
  async removeUnnamed(postId: string): Promise<void> {
    await this.database.rows(
      `DELETE FROM photos WHERE post_id = $1 AND NOT EXISTS (
         SELECT FROM revisions WHERE post_id = $1 AND parts @> jsonb_build_array(jsonb_build_object('key', original_key)))`,
      [postId],
    );
  }

  /** Those of every revision. */
  ofPost(postId: string): Promise<Photo[]> {
    return this.database.rows<Photo>(prepared('SELECT * FROM photos WHERE post_id = $1 ORDER BY id'), [postId]);
  }

  find(id: string): Promise<Photo | null> {
    return this.database.statements(Photo).find('id', id);
  }

  async list({ blogId, postId, state }: PhotoFilters, { limit, cursor }: PageRequest): Promise<Page<Photo>> {
    const rows = await this.database.rows<Photo>(
      `SELECT * FROM photos
       WHERE ($1::uuid IS NULL OR post_blog_id = $1) AND ($2::uuid IS NULL OR post_id = $2)
         AND ($3::text IS NULL OR photos.state = $3) AND ($4::uuid IS NULL OR photos.id < $4)
       ORDER BY photos.id DESC LIMIT $5`,
      [blogId, postId, state, cursor, limit + 1],
    );
    return toPage(rows, limit);
  }

  /**
   * Queues photos to have outdated renditions rebuilt, and returns how many were queued. The old renditions show
   * meanwhile. A refused photo is left to `PhotoRetryService`, since its author has never seen it.
   */
  async rebuild(scope: { blogId: string } | { id: string }, { byHand = false } = {}): Promise<number> {
    const which = 'id' in scope ? 'id = $1' : 'post_blog_id = $1';
    const rows = await this.database.rows<Photo & { total: number }>(
      `WITH due AS (
         UPDATE photos SET state = 'waiting', due_at = now(), source = $2, priority = $3,
                           last_error = NULL, failing_since = NULL, finished_at = NULL,
                           may_locate = $4 AND (SELECT keep_location FROM blogs WHERE blogs.id = post_blog_id)
         WHERE ${which} AND media IS NOT NULL AND state <> 'working' RETURNING id, kind, attempts, priority)
       SELECT *, count(*) OVER ()::int AS total FROM due LIMIT ${MAX_REBUILD_WAKES}`,
      ['id' in scope ? scope.id : scope.blogId, REBUILD_WORK.source, REBUILD_WORK.priority, byHand],
    );
    for (const row of rows) this.workRepository.wake(row.kind, row);
    return rows[0]?.total ?? 0;
  }

  /** With `hold`, the blog's settings cannot change until the current transaction ends. */
  async renditionSettings({ postId }: Pick<Photo, 'postId'>, { hold = false } = {}): Promise<RenditionSettings> {
    const settings = await this.database.row<RenditionSettings>(
      prepared(`SELECT keep_location, copyright, photo_size, photo_quality FROM blogs
       WHERE id = (SELECT blog_id FROM posts WHERE id = $1) ${hold ? 'FOR SHARE' : ''}`),
      [postId],
    );
    return settings ?? { keepLocation: false, copyright: null, photoSize: null, photoQuality: null };
  }

  /** Whether another row of its post shows the same original without a location, as the one from before a turn may. */
  async hasTwinWithoutLocation({ postId, originalKey }: Photo): Promise<boolean> {
    const sql = `SELECT 1 FROM photos WHERE post_id = $1 AND original_key = $2 AND NOT media @> '{"keptLocation": true}' LIMIT 1`;
    return (await this.database.row(sql, [postId, originalKey])) !== null;
  }

  async moveToLongVideos(video: Photo): Promise<void> {
    await this.database.table(Photo).update({ id: video.id }, { isLong: true });
    this.workRepository.wake('long-video', video);
  }

  async saveRefusal(id: string, refusedWith: Capabilities): Promise<void> {
    await this.database.table(Photo).update({ id }, { refusedWith });
  }

  async saveMedia(id: string, media: Media, remarks: string[], words?: PhotoWords): Promise<void> {
    await this.database.statements(Photo).update(id, { media, remarks, ...(words && { words }) });
  }

  /** Returns those that it did. It skips a row that a worker has locked, since that worker may be waiting for the post's lock. */
  async forgetWords(ids: string[]): Promise<string[]> {
    const rows = await this.database.rows<Pick<Photo, 'id'>>(
      `UPDATE photos SET words = NULL
       WHERE id IN (SELECT id FROM photos WHERE id = ANY($1) FOR NO KEY UPDATE SKIP LOCKED) RETURNING id`,
      [ids],
    );
    return rows.map(({ id }) => id);
  }
}
