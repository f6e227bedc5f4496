import { Column, Entity } from 'typeorm';
import { WorkRow } from '#libs/work';

/** A whole blog at one `site` target. It is run again for each new edition of the blog. */
@Entity('site_syncs')
export class SiteSync extends WorkRow {
  @Column('uuid') blogId!: string;
  @Column('uuid') targetId!: string;
  /** New for each change to the blog or to the target. */
  @Column('uuid') changeId!: string;
  /** Write every file, also those that the site seems to have. */
  @Column('boolean') rewrite!: boolean;
  /** The revisions and comments that the site may show. Each is noted before a file with it is written. */
  @Column('uuid', { array: true }) shownIds!: string[];
}
