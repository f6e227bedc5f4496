import { Injectable } from '@nestjs/common';
import { Database } from '#libs/database';
import type { Media } from '#libs/rendering';
import { type Lineage, lineageOf, Work } from '#libs/work';
import { Photo } from './photo.js';

export type NewPhoto = Pick<Photo, 'id' | 'postId' | 'kind' | 'name' | 'type' | 'originalKey' | 'turns'>;

@Injectable()
export class Photos {
  constructor(
    private readonly database: Database,
    private readonly work: Work,
  ) {}

  async add(photos: NewPhoto[], lineage: Lineage): Promise<void> {
    if (photos.length === 0) return;
    await this.database.table(Photo).insert(photos.map((photo) => ({ ...photo, ...lineageOf(lineage) })));
    for (const { id, kind } of photos) this.work.wake(kind, { id, priority: lineage.priority });
  }

  /** Those of every revision. */
  ofPost(postId: string): Promise<Photo[]> {
    return this.database.rows<Photo>('SELECT * FROM photos WHERE post_id = $1 ORDER BY id', [postId]);
  }

  async saveMedia(id: string, media: Media, remarks: string[]): Promise<void> {
    await this.database.rows('UPDATE photos SET media = $2, remarks = $3 WHERE id = $1', [
      id,
      JSON.stringify(media),
      remarks,
    ]);
  }

  /** A refused photo is finished, and so is one that is only being rendered anew. */
  async anyUnfinished(postId: string): Promise<boolean> {
    const sql = `SELECT id FROM photos WHERE post_id = $1 AND media IS NULL AND state <> 'refused' LIMIT 1`;
    return (await this.database.row(sql, [postId])) !== null;
  }
}
