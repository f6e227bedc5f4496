import { Column, Entity } from 'typeorm';
import { Row } from '#libs/database';

/** The blog that `migrate` makes, and that the settings describe. */
export const FIRST_BLOG = 'main';

@Entity('blogs')
export class Blog extends Row {
  @Column('text') slug!: string;
  @Column('text') title!: string;
  /** An IANA name, in which dates are read and shown. */
  @Column('text') timeZone!: string;
  /** The part before the @ of the address at which the SMTP inbox takes this blog's mail. */
  @Column('text') inboxSecret!: string;
}
