import { Column, Entity } from 'typeorm';
import type { Media } from '#libs/rendering';
import { WorkRow } from '#libs/work';

/** A photo or video of a post: its private original, and the work of making its renditions. */
@Entity('photos')
export class Photo extends WorkRow {
  @Column('uuid') postId!: string;
  @Column('text') kind!: 'photo' | 'video';
  /** The attachment's name. */
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text') type!: string;
  @Column('text') originalKey!: string;
  /** The author's own quarter turns, clockwise. Turning a photo makes a new row, since a revision never changes. */
  @Column('integer') turns!: 0 | 1 | 2 | 3;
  /** Null until it is rendered, and for ever if it is refused; `lastError` then says why. */
  @Column('jsonb', { nullable: true }) media!: Media | null;
  /** Sentences for the author. */
  @Column('text', { array: true }) remarks!: string[];
}
