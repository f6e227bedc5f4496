import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';

/** Someone whose consent a blog's posts need. One of a blog's moderators is enough. */
@Entity('moderators')
export class Moderator extends Row {
  @Column('uuid') blogId!: string;
  @Column('text') address!: string;
  @Column('text') compared!: string;
  @Column('text', { nullable: true }) name!: string | null;
}
