import { Column, Entity } from 'typeorm';
import { WorkRow } from '#libs/work';

/** The work of putting one approved revision on the blog, due at the time that was set for it. */
@Entity('publications')
export class Publication extends WorkRow {
  @Column('uuid') postId!: string;
  @Column('uuid') revisionId!: string;
}
