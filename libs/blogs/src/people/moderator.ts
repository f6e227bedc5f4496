import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';

/** Someone whose consent a blog's posts need. One of a blog's moderators is enough. */
@Entity('moderators')
export class Moderator extends Row {
  @Column('uuid') blogId!: string;
  @Column('text') address!: string;
  @Column('text') compared!: string;
  @Column('text', { nullable: true }) name!: string | null;
  /** A BCP 47 tag, or null for the blog's. */
  @Column('text', { nullable: true }) language!: string | null;
}
