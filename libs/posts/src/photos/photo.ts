import { Column, Entity } from 'typeorm';
import { message, type StoredMessage } from '#libs/i18n';
import type { Media } from '#libs/rendering';
import { WorkRow } from '#libs/work';

/** The limits and programs that a photo was tried with, each as a number where higher allows more. */
export type Capabilities = Record<string, number>;

/** The reason that the author reads. It is stored, and such a photo is tried again only on request. */
export const LEFT_OUT_BY_OPERATOR = message('photoRefusal.leftOut');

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
  @Column('jsonb', { nullable: true }) refusedWith!: Capabilities | null;
  /** The refused photo that this row is another try at. */
  @Column('uuid', { nullable: true }) retryOf!: string | null;
  /** Sentences for the author. */
  @Column('text', { array: true }) remarks!: StoredMessage[];
}
